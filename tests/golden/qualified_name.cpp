// A qualified name finds nothing by its arguments.
namespace geo { int scale(long); }
int factor;
auto chosen = declcall(geo::scale(factor));
