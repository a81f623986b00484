// A site that is called with other arguments than its operand's decides a deduced result.
int w(int){return 1;} long w(long){return 2;}
template<class T> auto wide(T t){ return declcall(w(t+1L))(t); }
template<class T> long f(T t){ return declcall(wide(t))(t); }
int main(){ return f(1) != 2; }
