// A call through a set is refused where it would not be the call that the name makes.
// enable: overload-sets
struct Word {
  Word(const char*);
  ~Word();
};

int use(auto f) { return f(1); }  // error: cannot lower this call through an overload set
template <class T> int mark(T, const Word& = sizeof(T) ? "a" : "b");
int mark(const char*);
int used = use(mark);

namespace post {
struct Parcel {};
}
int weigh(const post::Parcel&);
int weigh(int);
auto early = weigh;
namespace post {
int weigh(Parcel&);
}
int later(post::Parcel& parcel) { return early(parcel); }  // error: declared after the set was deduced
