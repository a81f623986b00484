// A customization point that hands an immovable argument to whatever the channel offers.
// enable: replacement-functions
#include <cassert>
#include <cstdio>
#include <utility>

namespace post {

// It stays at one address for its whole life, as a lock or a coroutine frame must.
struct Parcel {
    explicit Parcel(int grams) : grams(grams) {}
    Parcel(Parcel&&) = delete;
    int grams;
};

template <class Channel>
concept HasCourier = requires(Channel& channel) { courier(channel, Parcel{0}); };

inline int by_mail(const char* address, Parcel parcel) {
    return std::printf("%d g by mail to %s\n", parcel.grams, address), 1;
}

// A function object would take the parcel by reference and then could not pass it on. These only
// choose: a call that picks one becomes a call of its target, with the caller's own arguments.
template <HasCourier Channel>
auto send(Channel& channel, const Parcel&) = declcall(courier(channel, Parcel{0}));
auto send(const char*, const Parcel&) = &by_mail;

}

namespace city {
struct Bicycle {
    int trips = 0;
    friend int courier(Bicycle& bicycle, post::Parcel parcel) {
        return std::printf("%d g by bicycle\n", parcel.grams), ++bicycle.trips + 1;
    }
};
}

template <class Channel> int send_sample(Channel&& channel) { return post::send(channel, post::Parcel{50}); }

int main() {
    city::Bicycle bicycle;
    const int days = post::send(bicycle, post::Parcel{300}) + send_sample("Quay 4") + send_sample(bicycle);
    assert(days == 6 && bicycle.trips == 2);
}
