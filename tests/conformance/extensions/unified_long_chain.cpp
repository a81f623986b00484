// A long chain goes to members in one instantiation and to free functions in another.
// enable: unified-call
struct D { int v=0; D& push(int d){ v=v*10+d; return *this; } };
struct S { int v=0; }; S& push(S& s,int t){ s.v+=t; return s; }
template<class T> int go(T s){ return .s.push(1).push(1).push(1).push(1).push(1).push(1).push(1).v; }
int main(){ return go(D{})==1111111 && go(S{})==7 ? 0:1; }
