// A site in a template looks its function up by the types that its operand depends on.
// Each translation unit specializes `answer` for the keys that it uses.
#ifndef DECLCALL_LOWERED_LOOKUP
#define DECLCALL_LOWERED_LOOKUP
#include "core.hpp"
namespace declcall_lowered {

//: answer
template <id Site, class... Key> struct answer;

//: is_answered
template <class...> inline constexpr bool is_answered = false;

//: parts written
// Lists of the parts of a key.
template <class...> struct parts;
template <class...> struct written;

//: argument value_argument template_argument
// A template argument of any kind, as a type.
template <auto> struct value_argument;
template <template <class...> class> struct template_argument;
template <class T> type_argument<T>* argument();
template <auto Value> value_argument<Value>* argument();
template <template <class...> class Template> template_argument<Template>* argument();

}  // namespace
#endif
