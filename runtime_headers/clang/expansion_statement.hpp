// What stands for `template for` in the probe. Only libclang reads this. A `Copy` is a closure whose
// template parameter is the number of a copy of the body.
#ifndef DECLCALL_LOWERED_EXPANSION_STATEMENT
#define DECLCALL_LOWERED_EXPANSION_STATEMENT

//: declcall_expansion_unknown
// A value that no constant expression has.
template <class Type> Type declcall_expansion_unknown();

//: declcall_expansion_flow declcall_expansion_expand declcall_expansion_nothing declcall_expansion_instantiate
// How a copy of the body has ended.
enum class declcall_expansion_flow { next, broken, returned };

// The result of a copy that has no return statement on its way. Nothing reads it.
template <class Result> constexpr Result declcall_expansion_nothing() {
    using Object = __remove_cvref(Result);
    if constexpr (__is_void(Result)) return;
    else if constexpr (!__is_reference(Result) && __is_constructible(Object)) return Result();
    else return ::declcall_expansion_unknown<Result>();
}

template <class Result> struct declcall_expansion_outcome {
    Result value;
    constexpr Result take() {
        if constexpr (__is_constructible(Result, Result&&)) return static_cast<Result&&>(value);
        else return ::declcall_expansion_unknown<Result>();
    }
};
template <> struct declcall_expansion_outcome<void> {
    constexpr void take() {}
};

// Runs the copies from `First` up to `Stop`. Halving keeps the depth of instantiation low.
template <class Result, int First, int Stop, class Copy>
constexpr declcall_expansion_outcome<Result> declcall_expansion_expand(declcall_expansion_flow& flow, const Copy& copy) {
    if constexpr (Stop - First > 1) {
        constexpr int middle = (First + Stop) / 2;
        auto outcome = ::declcall_expansion_expand<Result, First, middle>(flow, copy);
        if (flow == declcall_expansion_flow::next) return ::declcall_expansion_expand<Result, middle, Stop>(flow, copy);
        if constexpr (__is_void(Result)) return {};
        else return {outcome.take()};
    } else if constexpr (__is_void(Result)) {
        if constexpr (First < Stop) copy.template operator()<First>();
        return {};
    } else if constexpr (First < Stop) {
        return {copy.template operator()<First>()};
    } else {
        return {::declcall_expansion_nothing<Result>()};
    }
}

template <int Size, class Copy> void declcall_expansion_instantiate(const Copy& copy) {
    if constexpr (Size > 0) {
        ::declcall_expansion_instantiate<Size - 1>(copy);
        (void)copy.template operator()<Size - 1>();
    }
}

//: declcall_expansion_result
// The first result of a copy that is not void.
template <class Type> struct declcall_expansion_type { using type = Type; };
template <int First, int Stop, class Copy> auto declcall_expansion_result(const Copy& copy) {
    if constexpr (First == Stop) {
        return declcall_expansion_type<void>();
    } else {
        using Own = decltype(copy.template operator()<First>());
        auto later = ::declcall_expansion_result<First + 1, Stop>(copy);
        if constexpr (__is_void(Own)) return later;
        else return declcall_expansion_type<Own>();
    }
}

//: declcall_expansion_nth declcall_expansion_count
// The elements of a braced list that has a pack expansion.
template <class... Elements> constexpr int declcall_expansion_count = sizeof...(Elements);
template <int Index, class... Elements> constexpr decltype(auto) declcall_expansion_nth(Elements&&... elements) {
    if constexpr (Index < sizeof...(Elements)) {
        return static_cast<Elements...[Index]>(static_cast<Elements...[Index]&&>(elements...[Index]));
    }
}

//: declcall_expansion_is_iterable declcall_expansion_distance declcall_expansion_bindings declcall_expansion_element
// [stmt.expand]: a range is iterated, and anything else is taken apart by a structured binding.
namespace declcall_expansion_ranges {  // Only argument-dependent lookup finds other functions here.
void begin() = delete;
void end() = delete;
template <class Range> concept has_members = requires(Range& range) { range.begin(); range.end(); };
template <class Range> concept has_functions = requires(Range& range) { begin(range); end(range); };
template <class Range> constexpr auto first(Range& range) {
    if constexpr (has_members<Range>) return range.begin();
    else return begin(range);
}
template <class Range> constexpr auto last(Range& range) {
    if constexpr (has_members<Range>) return range.end();
    else return end(range);
}
}
template <class Range> constexpr bool declcall_expansion_is_iterable = !__is_array(__remove_reference_t(Range))
    && (declcall_expansion_ranges::has_members<Range> || declcall_expansion_ranges::has_functions<Range>);

template <class Range> constexpr int declcall_expansion_distance(Range&& range) {
    int count = 0;
    if constexpr (declcall_expansion_is_iterable<Range>) {
        auto last = declcall_expansion_ranges::last(range);
        for (auto each = declcall_expansion_ranges::first(range); each != last; ++each) ++count;
    }
    return count;
}

template <class Range> constexpr int declcall_expansion_bindings() {
    if constexpr (declcall_expansion_is_iterable<Range>) return 0;
    else return __builtin_structured_binding_size(__remove_reference_t(Range));
}

template <int Index, class Range, class Object> constexpr decltype(auto) declcall_expansion_element(Object& range) {
    if constexpr (declcall_expansion_is_iterable<Range>) {
        auto each = declcall_expansion_ranges::first(range);
        for (int count = 0; count < Index; ++count) ++each;
        return *each;
    } else if constexpr (__is_lvalue_reference(Range)) {
        auto&& [... parts] = range;
        return (parts...[Index]);
    } else {
        auto&& [... parts] = static_cast<Object&&>(range);
        return static_cast<decltype(parts...[Index])&&>(parts...[Index]);
    }
}

#endif
