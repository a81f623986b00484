// Hands one function of an overload set to std::sort, without spelling out its type.
#include <algorithm>
#include <cassert>
#include <cstdio>
#include <vector>

struct Track {
    const char* title;
    int seconds;
};

struct Album {
    const char* title;
    int tracks;
};

bool shorter(const Track& a, const Track& b) { return a.seconds < b.seconds; }
bool shorter(const Album& a, const Album& b) { return a.tracks < b.tracks; }

int main() {
    std::vector<Track> playlist = {{"Long Way Round", 412}, {"Intro", 48}, {"Harbour", 203}};

    // Plain `shorter` does not compile here: std::sort cannot deduce a type from an overload set.
    // declcall gives the function that this call would reach. The call itself is never made.
    std::sort(playlist.begin(), playlist.end(), declcall(shorter(playlist[0], playlist[1])));

    for (const Track& track : playlist) {
        std::printf("%d:%02d  %s\n", track.seconds / 60, track.seconds % 60, track.title);
    }
    assert(playlist.front().seconds == 48 && playlist.back().seconds == 412);
}
