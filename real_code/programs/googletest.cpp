// This program runs passing and failing tests, in one translation unit with all of GoogleTest.
#include "src/gtest-all.cc"

#include <list>
#include <map>
#include <optional>
#include <variant>

struct Opaque {
    char bytes[2];
    bool operator==(const Opaque&) const = default;
};

TEST(Kitchen, Passes) {
    EXPECT_LT(1, 2L);
    EXPECT_STRCASEEQ("Salt", "salt");
    EXPECT_DOUBLE_EQ(0.1 + 0.2, 0.3);
    EXPECT_THROW(throw std::runtime_error("burnt"), std::runtime_error);
    EXPECT_EXIT(std::_Exit(3), testing::ExitedWithCode(3), "");
}

TEST(Kitchen, Fails) {
    SCOPED_TRACE("tasting");
    EXPECT_EQ(std::string("one\ntwo"), "one\nthree");
    EXPECT_EQ((std::vector{1, 2}), (std::vector{1, 3}));
    EXPECT_EQ((Opaque{{1, 2}}), (Opaque{{3, 4}}));
    EXPECT_NEAR(1.0, 2.0, 0.5);
    EXPECT_FLOAT_EQ(1.0f, 1.5f);
    EXPECT_STREQ(L"wide", L"narrow");
    ADD_FAILURE() << testing::PrintToString(std::tuple(
        std::map<int, std::string>{{1, "a"}}, std::optional('x'), std::variant<int, bool>(true),
        std::u8string(u8"eight"), U'c', std::string_view("view"), 2.5));
}

TEST(Kitchen, Skips) { GTEST_SKIP() << "closed"; }

struct Recipe : testing::TestWithParam<std::tuple<int, bool, std::string>> {};
TEST_P(Recipe, Serves) { EXPECT_NE(std::get<0>(GetParam()), 2); }
INSTANTIATE_TEST_SUITE_P(Menu, Recipe,
                         testing::Combine(testing::Range(1, 3), testing::Bool(),
                                          testing::Values("soup", "pie")));

template <class T> struct Shelf : testing::Test {};
using Containers = testing::Types<std::vector<int>, std::list<char>>;
TYPED_TEST_SUITE(Shelf, Containers);
TYPED_TEST(Shelf, StartsEmpty) { EXPECT_EQ(TypeParam{}, TypeParam(1)); }

int main(int count, char** words) {
    GTEST_FLAG_SET(print_time, false);
    GTEST_FLAG_SET(stack_trace_depth, 0);
    testing::InitGoogleTest(&count, words);
    testing::Matcher<const std::string&> spice = "mace";
    std::cout << spice.Matches("mace") << '\n';
    spice.DescribeNegationTo(&std::cout);
    return RUN_ALL_TESTS() == 1 ? 0 : 1;  // Some tests are meant to fail.
}
