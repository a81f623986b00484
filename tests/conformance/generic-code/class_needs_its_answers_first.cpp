// The class of a member that a site points to needs the answers of its own sites.
constexpr int k(int){return 1;}
constexpr int k(long){return 2;}
template<class T> struct S{
  static constexpr auto a(){ return declcall(k(T{}))(T{}); }
  static constexpr auto b(){ return declcall(a())(); }
  int arr[declcall(b())()];
  void n() noexcept(declcall(k(T{}))(T{})==2) {}
  auto&& g(){ return *this; }
  decltype(auto) h(){ return ((*this).*declcall((*this).g()))(); }
};
int main(){ S<long> s{}; s.h(); s.n(); }
