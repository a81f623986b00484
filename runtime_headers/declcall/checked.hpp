// An answer names its contest, which is held when the site is instantiated, and no earlier.
#ifndef DECLCALL_LOWERED_CHECKED
#define DECLCALL_LOWERED_CHECKED
#include "../engine/lookup.hpp"
namespace declcall_lowered {

//: checked
template <class Answer> typename Answer::check* check_of(int);
template <class Answer> char* check_of(long);

template <id Site, class... Key> struct checked : answer<Site, Key...> {
    static_assert(sizeof(*check_of<answer<Site, Key...>>(0)) > 0);
};

}  // namespace
#endif
