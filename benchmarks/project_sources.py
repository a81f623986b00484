"""The project that `project.py` builds: units that post messages through a type-erasing header."""

import random
from pathlib import Path

HEADER_NAME = "envelope.hpp"
# With this flag the header does by hand what it otherwise does with declcall.
BY_HAND = "-DENVELOPE_BY_HAND"
_HEADER = """\
#pragma once
#include <cstddef>
#include <string>

#ifdef ENVELOPE_BY_HAND
template <class M> constexpr auto measurer = +[](const M& message) { return weight(message); };
template <class M> constexpr auto printer = +[](const M& message) { return subject(message); };
#else
template <class M> const M& any_message();
template <class M> constexpr auto measurer = declcall(weight(any_message<M>()));
template <class M> constexpr auto printer = declcall(subject(any_message<M>()));
#endif

class Envelope {
public:
    template <class M>
    explicit Envelope(const M& message) : message_(&message), weigh_(weigh<M>), title_(title<M>) {}
    std::size_t postage() const { return weigh_(message_) + title_(message_).size(); }

private:
    template <class M> static std::size_t weigh(const void* message) {
        return measurer<M>(*static_cast<const M*>(message));
    }
    template <class M> static std::string title(const void* message) {
        return printer<M>(*static_cast<const M*>(message));
    }
    const void* message_;
    std::size_t (*weigh_)(const void*);
    std::string (*title_)(const void*);
};

std::size_t post(const Envelope&);
"""
# Each standard header, with a statement that instantiates a little of it.
_STATEMENTS = {
    "algorithm": "std::size_t v[]{sum, 2, 1}; std::stable_sort(v, v + 3); sum += v[1];",
    "array": "sum += std::array<std::size_t, 2>{sum, 1}.at(1);",
    "chrono": "sum += std::chrono::ceil<std::chrono::hours>(std::chrono::seconds(sum)).count();",
    "deque": "std::deque<std::size_t> queue; queue.push_front(sum); sum += queue.front();",
    "functional": "sum = std::function<std::size_t()>([=] { return sum * 2; })();",
    "iostream": "if (sum == 0) std::clog << sum << '\\n';",
    "memory": "sum += std::make_shared<std::string>(sum, 'x')->size();",
    "numeric": "sum += std::gcd(sum, std::size_t{12});",
    "ranges": "for (auto i : std::views::iota(0u, 9u) | std::views::take(2)) sum += i;",
    "set": "sum += std::set<std::size_t>{sum, 1}.count(1);",
    "sstream": 'std::istringstream in("7"); in >> sum;',
    "tuple": "sum += std::get<1>(std::make_tuple('a', sum));",
    "unordered_set": "sum += std::unordered_set<std::size_t>{sum}.size();",
    "vector": "std::vector<std::size_t> items; items.emplace_back(sum); sum += items[0];",
}
_JSON_STATEMENTS = (
    'sum += nlohmann::json::parse("[1, 2]").size();',
    'nlohmann::json record; record["sum"] = sum; sum += record.dump().size();',
    "sum += nlohmann::json::array({sum, 1}).at(0).get<std::size_t>();",
    'sum += nlohmann::json{{"a", 1}}.count("a");',
)


def write(folder: Path, seed: int, units: int, uses_json: bool) -> list[Path]:
    """Returns the units. Their includes and their names depend on the seed."""
    folder.mkdir(parents=True)
    (folder / HEADER_NAME).write_text(_HEADER)
    choices = random.Random(seed)
    paths = [folder / f"part{number}.cpp" for number in range(units)]
    for number, path in enumerate(paths):
        path.write_text(_unit(f"{seed}_{number}", choices, number % 3 != 2, uses_json))
    return paths


def add_member(folder: Path) -> None:
    """To the class that instantiates the sites."""
    path = folder / HEADER_NAME
    path.write_text(path.read_text().replace("private:", "    void seal();\n\nprivate:"))


def declare_function(folder: Path) -> None:
    with (folder / HEADER_NAME).open("a") as file:
        file.write("std::size_t post_twice(const Envelope&);\n")


def _unit(name: str, choices: random.Random, posts: bool, uses_json: bool) -> str:
    """Only a unit that `posts` instantiates the header's sites."""
    headers = choices.sample(sorted(_STATEMENTS), choices.randint(4, 7))
    lines = [f"#include <{header}>" for header in headers]
    lines.insert(choices.choice((0, len(lines))), f'#include "{HEADER_NAME}"')
    statements = [_STATEMENTS[header] for header in headers]
    if uses_json:
        lines.append("#include <nlohmann/json.hpp>")
        statements += choices.sample(_JSON_STATEMENTS, 2)
    if posts:
        message = f"Message{name}"
        lines += [
            f"struct {message} {{ friend std::size_t weight(const {message}&) {{ return 1; }} }};",
            f'std::string subject({message}) {{ return "{name}"; }}',
        ]
        statements.append(f"sum += post(Envelope({message}{{}}));")
    lines.append(f"std::size_t work{name}(std::size_t sum) {{")
    lines += [f"    {{ {statement} }}" for statement in statements]
    return "\n".join([*lines, "    return sum;", "}", ""])
