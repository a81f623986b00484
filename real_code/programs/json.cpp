// This program parses, edits, converts and serializes documents with nlohmann::json.
#include <nlohmann/json.hpp>

#include <iostream>
#include <list>
#include <map>
#include <sstream>

using nlohmann::json;

struct Tree {
    std::string kind;
    double height;
    std::vector<int> rings;
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Tree, kind, height, rings)

template <class Action> void attempt(Action action) {
    try {
        action();
    } catch (const json::exception& error) {
        std::cout << error.what() << '\n';
    }
}

int main() {
    const std::string text = R"({"trees": [{"kind": "ash\u00e9", "height": 12.5e0, "rings": [1, -2]}],
                                 "open": true, "owner": null, "area": 4000000000})";
    json wood = json::parse(text);
    const json before = wood;
    wood["trees"].push_back(Tree{"elm", 0.1, {7}});
    wood.emplace("paths", std::map<std::string, std::list<int>>{{"east", {1, 2}}});
    wood["gate"] = std::tuple(1, "latch", 2.5);
    wood["gate"].insert(wood["gate"].begin(), false);
    wood.erase("owner");
    wood.update({{"open", false}});
    std::cout << wood.dump(2, ' ', true) << '\n' << wood.value("area", 0LL) << '\n';
    for (const Tree& tree : wood.at("trees").get<std::vector<Tree>>()) std::cout << tree.kind << '\n';
    for (const auto& item : wood.items()) std::cout << item.key() << item.value().type_name() << '\n';
    for (auto it = wood["gate"].rbegin(); it != wood["gate"].rend(); ++it) std::cout << *it << '\n';

    const json patch = json::diff(before, wood);
    std::cout << patch << (before.patch(patch) == wood) << (before < wood) << '\n';
    std::cout << wood.flatten().unflatten() << wood.contains("/trees/1/kind"_json_pointer) << '\n';
    wood.merge_patch({{"paths", nullptr}});
    std::cout << json::from_cbor(json::to_cbor(wood)) << json::from_msgpack(json::to_msgpack(wood))
              << json::from_ubjson(json::to_ubjson(wood)) << json::from_bson(json::to_bson(wood))
              << std::hash<json>{}(wood) << json::accept("[1,") << '\n';
    std::istringstream stream(text);
    nlohmann::ordered_json ordered;
    stream >> ordered;
    std::cout << ordered << '\n';
    attempt([] { std::cout << json::parse("{\"a\": tru}"); });
    attempt([&] { std::cout << wood.at("river"); });
    attempt([&] { std::cout << wood["open"].get<std::string>(); });
}
