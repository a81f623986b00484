// This program parses, edits and prints documents with toml++.
#include <toml++/toml.h>

#include <iostream>

int main() {
    toml::table bakery = toml::parse(R"(
        name = "Crumb \u00e9"
        opened = 2011-03-04T05:30:00+01:00
        closes = 17:45:00
        trays = [0x10, 0o7, 0b11, 1_000, -2.5e3, inf, [true, 'raw']]
        oven.heat = { low = 160, high = 240.5 }
        [[loaf]]
        flour = """rye
and spelt"""
        [[loaf]]
        baked = 2020-02-29
    )");
    const toml::table before = bakery;
    bakery.insert("staff", toml::array{"Io", 2, 3.5, toml::table{{"night", true}}});
    bakery.insert_or_assign("name", "Crust");
    bakery.emplace<toml::date>("inspected", toml::date{2022, 5, 6});
    bakery.erase("closes");
    toml::array& trays = *bakery["trays"].as_array();
    trays.push_back(9);
    trays.insert(trays.cbegin(), "first");
    trays.erase(trays.cbegin() + 1);
    trays.flatten();
    trays.for_each([](auto& element) { std::cout << element.type() << ' '; });
    for (auto&& [key, node] : bakery)
        node.visit([&](auto& value) { std::cout << key << ' ' << value.is_value() << '\n'; });
    std::cout << bakery["oven"]["heat"]["low"].value_or(0) << bakery["name"].value_or("none")
              << bakery.at_path("oven.heat.high").value<double>().value() << trays.is_homogeneous()
              << bakery[toml::path("loaf[1].baked")] << (bakery == before) << '\n';
    std::cout << bakery << '\n' << toml::json_formatter{bakery} << '\n'
              << toml::yaml_formatter{bakery} << '\n';
    for (const char* bad : {"a = ", "a = 1\na = 2", "a = 2021-13-01", "[x", "a = \"\\q\""}) {
        try {
            std::cout << toml::parse(bad);
        } catch (const toml::parse_error& error) {
            std::cout << error << '\n';
        }
    }
}
