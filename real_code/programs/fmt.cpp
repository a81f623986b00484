// This program formats many kinds of value through most headers of {fmt}.
#include <fmt/args.h>
#include <fmt/chrono.h>
#include <fmt/color.h>
#include <fmt/compile.h>
#include <fmt/format.h>
#include <fmt/ostream.h>
#include <fmt/printf.h>
#include <fmt/ranges.h>
#include <fmt/xchar.h>

#include <map>
#include <set>
#include <vector>

struct Depth {
    int metres;
    friend std::ostream& operator<<(std::ostream& out, Depth d) { return out << d.metres << 'm'; }
};

int main() {
    fmt::print("{:+08d} {:#x} {:#b} {:o} {:L} {:c}\n", -42, 255u, 5LL, 64ULL, 1234567, 'q');
    fmt::print("{} {:.3e} {:10.2f} {:a} {:g} {:.30f}\n", 0.1, 12345.678, 2.5f, 1.0, 1e-7L, 0.3);
    fmt::print("{:*^12} {:.{}} {:?} {} {}\n", "tide", std::string("harbour"), 4, "a\tb", true, nullptr);
    fmt::print("{boat} has {crew}\n", fmt::arg("boat", "Wren"), fmt::arg("crew", 3));
    std::vector<int> soundings{4, 9, 16};
    std::map<std::string, std::set<char>> flags{{"north", {'a', 'b'}}, {"south", {}}};
    fmt::print("{} {} {:02}\n", soundings, flags, fmt::join(soundings, "/"));
    fmt::print("{} {}\n", std::tuple(1, 2.5, "three"), fmt::streamed(Depth{7}));
    fmt::print("{} {:%H:%M:%S} {:.1%Q%q}\n", std::chrono::milliseconds(1500),
               std::chrono::seconds(4000), std::chrono::duration<double>(2.25));
    fmt::print("{:%Y-%m-%d %a %b %j %U %V %T %D}\n", fmt::gmtime(std::time_t{1'000'000'000}));
    fmt::print(fmt::fg(fmt::color::teal) | fmt::emphasis::bold, "{}\n", "buoy");
    fmt::print("{}\n", fmt::format(FMT_COMPILE("{} {:>6.2f} {}"), 1, 2.0, "knots"));
    fmt::printf("%5d %-6s %.2f %#x %c\n", 12, "aft", 3.14159, 48879u, 'z');
    fmt::print("{}\n", fmt::format(L"{:>8} {:.2f}", 17, 0.5).size());

    fmt::dynamic_format_arg_store<fmt::format_context> store;
    store.push_back(8);
    store.push_back(std::string("bells"));
    fmt::print("{}\n", fmt::vformat("{} {}", store));
    fmt::memory_buffer buffer;
    for (int i = 0; i < 300; ++i) fmt::format_to(std::back_inserter(buffer), "{},", i);
    char few[8] = {};
    auto written = fmt::format_to_n(few, 7, "{}", 123456789012LL);
    fmt::print("{} {} {} {}\n", buffer.size(), few + 0, written.size, fmt::formatted_size("{}", 1.5));
    for (const char* bad : {"{", "{:d}", "{2}", "{:.}"}) {
        try {
            fmt::print(fmt::runtime(bad), "text");
        } catch (const fmt::format_error& error) {
            fmt::print("{}\n", error.what());
        }
    }
}
