// The objects that calls.txt uses. They are only declared, so no call can be folded away.
#include <algorithm>
#include <array>
#include <bitset>
#include <charconv>
#include <chrono>
#include <cmath>
#include <complex>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <ranges>
#include <set>
#include <span>
#include <sstream>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <variant>
#include <vector>

struct Point {
    Point(int, int);
};

extern bool flag;
extern char letter, *buffer;
extern const char* chars;
extern short small;
extern int i, j, *first, *last, row[4];
extern unsigned u;
extern long l;
extern float f;
extern double d;
extern long double ld;

extern std::vector<int> vec, other_vec;
extern const std::vector<int> const_vec;
extern std::vector<bool> bits;
extern std::vector<Point> points;
extern std::vector<int>::iterator it;
extern std::array<int, 3> arr;
extern std::deque<double> deq;
extern std::list<int> lst;
extern std::set<int> set;
extern std::map<std::string, int> map;
extern std::map<std::string, int, std::less<>> transparent;
extern std::unordered_map<int, double> hashed;
extern std::span<int> span;
extern std::bitset<16> bitset;

extern std::string str, other_str;
extern const std::string const_str;
extern std::string_view view;
extern std::ostream& out;
extern std::istream& in;
extern std::ostringstream text;

extern std::tuple<int, double, char> tup;
extern const std::tuple<int, double, char> const_tup;
extern std::tuple<int, int> twins;
extern std::pair<int, long> pair;
extern std::variant<int, double> var;
extern std::optional<int> opt;
extern std::function<int(int)> function;
extern std::unique_ptr<Point> unique;
extern std::shared_ptr<Point> shared;
extern std::weak_ptr<Point> weak;
extern std::complex<double> z;

extern std::chrono::seconds secs;
extern std::chrono::milliseconds millis;
extern std::chrono::steady_clock::time_point instant;
extern std::chrono::year_month_day date;
extern std::ranges::iota_view<int, int> iota;
extern std::ranges::subrange<int*> subrange;
