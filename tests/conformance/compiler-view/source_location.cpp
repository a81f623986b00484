// Overload resolution may rest on a line or a file name, wherever the constant is formed.
#include <source_location>
#include <string_view>
#include <type_traits>

template <unsigned N> using Line = std::integral_constant<unsigned, N>;


constexpr auto ahead_of_header = std::source_location::current();
constexpr unsigned expected_ahead = __LINE__ - 1;
#include <cassert>

int unused(int n) {

    return n;
}

// The compiler cannot confirm a member of a final class.
struct Log final {
    int put(std::true_type) { return 1; }
    int put(std::false_type) { return 2; }
};
constexpr unsigned line(std::source_location at = std::source_location::current()) { return at.line(); }
template <bool B> using Is = std::bool_constant<B>;

template <class T> int chosen(Log& log) { return (log.*declcall(log.put(T{})))({}); }

int main() {
    Log log;
    assert((log.*declcall(log.put(Is<ahead_of_header.line() == expected_ahead>{})))({}) == 1);
    int after_answer = chosen<Is<line() == __LINE__>>(log);
    auto across_lines = declcall(log.put(
        Is<line() == __LINE__>{})); constexpr bool behind = line() == __LINE__;
    auto text = R"(
    )"; constexpr bool behind_text = line() == __LINE__;
    constexpr bool has_name = std::string_view(ahead_of_header.file_name()).ends_with("source_location.cpp");
    auto all = declcall(log.put(Is<behind && behind_text && has_name>{}));
    assert(after_answer == 1 && (log.*across_lines)({}) == 1 && (log.*all)({}) == 1 && text);
#line 700 "renamed.cpp"
    constexpr auto renamed = std::source_location::current();
    auto follows = declcall(log.put(Is<renamed.line() == 700 && renamed.file_name()[0] == 'r'>{}));
    return (log.*follows)({}) - 1;
}
