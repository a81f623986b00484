// A class template names its own members while it is incomplete.
#include <cassert>

template <class T> class Table {
    static constexpr int hidden(T) { return 1; }
    static constexpr int hidden(T*) { return 2; }
    template <class U> static int generic(U) { return sizeof(U); }
    int member(T) const { return 3; }

public:
    static constexpr auto first = declcall(hidden(T{}));
    static constexpr int (*second)(T*) = declcall(hidden(static_cast<T*>(nullptr)));
    static inline const auto third = declcall(generic(T{}));
    int (Table::*fourth)(T) const = declcall(member(T{}));
    using Fifth = decltype(declcall(hidden(T{})));
    static int sixth(int (*pointer)(T) = declcall(hidden(T{}))) { return pointer(T{}); }
    struct Inner {
        static constexpr auto seventh = declcall(hidden(T{}));
    };
};

template <class T> void check() {
    using Own = Table<T>;
    const Own table;
    const typename Own::Fifth fifth = Own::first;
    assert(fifth(T{}) == 1 && Own::second(nullptr) == 2 && Own::third(T{}) == sizeof(T));
    assert((table.*table.fourth)(T{}) == 3 && Own::sixth() == 1 && Own::Inner::seventh == Own::first);
}

int main() {
    check<int>();
    check<char>();
}
