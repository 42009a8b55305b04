// The most used parts of <ranges>. An algorithm whose real result is a structure that is not modelled gives an unknown.
namespace std::ranges {

using std::advance;
using std::begin;
using std::data;
using std::empty;
using std::end;
using std::next;
using std::prev;
using std::size;
using std::swap;
using less = std::less<>;
using greater = std::greater<>;
using equal_to = std::equal_to<>;

template <class R> concept range = requires(R& all) { std::begin(all); };
template <class R> concept input_range = range<R>;
template <class R> concept forward_range = range<R>;
template <class R> concept sized_range = requires(R& all) { std::size(all); };
template <class R> using iterator_t = decltype(std::begin(declval<R&>()));
template <class R> concept random_access_range = range<R> && __random_access<iterator_t<R>>;
template <class R> concept contiguous_range = range<R> && is_pointer_v<iterator_t<R>>;
template <class R> using range_value_t = iter_value_t<iterator_t<R>>;

template <class F, class Key> constexpr auto __by(F& f, Key& key) { return [&](auto&&... items) { return f(key(items)...); }; }

template <range R, class Test, class Key = identity> constexpr auto all_of(R&& all, Test test, Key key = Key()) {
  return std::all_of(begin(all), end(all), __by(test, key));
}
template <range R, class Test, class Key = identity> constexpr auto any_of(R&& all, Test test, Key key = Key()) {
  return std::any_of(begin(all), end(all), __by(test, key));
}
template <range R, class Test, class Key = identity> constexpr auto none_of(R&& all, Test test, Key key = Key()) {
  return std::none_of(begin(all), end(all), __by(test, key));
}
template <range R, class Test, class Key = identity> constexpr auto count_if(R&& all, Test test, Key key = Key()) {
  return std::count_if(begin(all), end(all), __by(test, key));
}
template <range R, class Test, class Key = identity> constexpr auto find_if(R&& all, Test test, Key key = Key()) {
  return std::find_if(begin(all), end(all), __by(test, key));
}
template <range R, class Test, class Key = identity> constexpr auto find_if_not(R&& all, Test test, Key key = Key()) {
  return std::find_if_not(begin(all), end(all), __by(test, key));
}
template <range R, class Less = less, class Key = identity> constexpr auto sort(R&& all, Less before = Less(), Key key = Key()) {
  return std::sort(begin(all), end(all), __by(before, key));
}
template <range R, class Less = less, class Key = identity> constexpr auto stable_sort(R&& all, Less before = Less(), Key key = Key()) {
  return std::stable_sort(begin(all), end(all), __by(before, key));
}
template <range R, class Less = less, class Key = identity> constexpr auto min_element(R&& all, Less before = Less(), Key key = Key()) {
  return std::min_element(begin(all), end(all), __by(before, key));
}
template <range R, class Less = less, class Key = identity> constexpr auto max_element(R&& all, Less before = Less(), Key key = Key()) {
  return std::max_element(begin(all), end(all), __by(before, key));
}
template <range R, class Less = less, class Key = identity> constexpr auto is_sorted(R&& all, Less before = Less(), Key key = Key()) {
  return std::is_sorted(begin(all), end(all), __by(before, key));
}
template <range R, class T, class Key = identity> constexpr auto find(R&& all, const T& value, Key key = Key()) { return find_if(all, __equals<T>{value}, key); }
template <range R, class T, class Key = identity> constexpr auto count(R&& all, const T& value, Key key = Key()) { return count_if(all, __equals<T>{value}, key); }
template <range R, class... Order> constexpr range_value_t<R> min(R&& all, Order... order) { return *min_element(all, order...); }
template <range R, class... Order> constexpr range_value_t<R> max(R&& all, Order... order) { return *max_element(all, order...); }
template <class T> requires (!range<T>) constexpr T min(T a, T b) { return std::min(a, b); }
template <class T> requires (!range<T>) constexpr T max(T a, T b) { return std::max(a, b); }
template <range R, class T> constexpr auto lower_bound(R&& all, const T& value) { return std::lower_bound(begin(all), end(all), value); }
template <range R, class T> constexpr auto upper_bound(R&& all, const T& value) { return std::upper_bound(begin(all), end(all), value); }
template <range R, class T> constexpr bool binary_search(R&& all, const T& value) { return std::binary_search(begin(all), end(all), value); }
template <range R, range Other> constexpr bool equal(R&& all, Other&& other) { return std::equal(begin(all), end(all), begin(other), end(other)); }
template <range R> constexpr ptrdiff_t distance(R&& all) { return std::distance(begin(all), end(all)); }
template <range R, class T> constexpr auto fill(R&& all, const T& value) { std::fill(begin(all), end(all), value); return end(all); }
template <range R, class F> constexpr auto generate(R&& all, F f) { std::generate(begin(all), end(all), f); return end(all); }
template <range R> constexpr auto reverse(R&& all) { std::reverse(begin(all), end(all)); return end(all); }
template <range R, class Engine> auto shuffle(R&& all, Engine&& engine) { std::shuffle(begin(all), end(all), engine); return end(all); }

template <class T> struct min_max_result { T min, max; };
template <range R, class Less = less, class Key = identity> constexpr min_max_result<iterator_t<R>> minmax_element(R&& all, Less before = Less(), Key key = Key()) {
  auto ends = std::minmax_element(begin(all), end(all), __by(before, key));
  return {ends.first, ends.second};
}
template <range R, class... Order> constexpr min_max_result<range_value_t<R>> minmax(R&& all, Order... order) {
  auto ends = ranges::minmax_element(all, order...);
  return {*ends.min, *ends.max};
}
template <range R, class Test, class Key = identity> constexpr subrange<iterator_t<R>> remove_if(R&& all, Test test, Key key = Key()) { return {std::remove_if(begin(all), end(all), __by(test, key)), end(all)}; }
template <range R, class T, class Key = identity> constexpr auto remove(R&& all, const T& value, Key key = Key()) { return ranges::remove_if(all, __equals<T>{value}, key); }
template <range R, class Same = equal_to, class Key = identity> constexpr subrange<iterator_t<R>> unique(R&& all, Same same = Same(), Key key = Key()) { return {std::unique(begin(all), end(all), __by(same, key)), end(all)}; }
template <range R, class Test> constexpr subrange<iterator_t<R>> partition(R&& all, Test test) { return {std::partition(begin(all), end(all), test), end(all)}; }
template <range R> constexpr subrange<iterator_t<R>> rotate(R&& all, iterator_t<R> middle) { return {std::rotate(begin(all), middle, end(all)), end(all)}; }
template <range R, class Old, class New> constexpr auto replace(R&& all, const Old& old, const New& value) { std::replace_if(begin(all), end(all), __equals<Old>{old}, value); return end(all); }
template <range R, class Same = equal_to> constexpr auto adjacent_find(R&& all, Same same = Same()) { return std::adjacent_find(begin(all), end(all), same); }
template <class A, class B> struct in_in_result { A in1; B in2; };
template <range R, range Other> constexpr in_in_result<iterator_t<R>, iterator_t<Other>> mismatch(R&& all, Other&& other) {
  auto ends = std::mismatch(begin(all), end(all), begin(other), end(other));
  return {ends.first, ends.second};
}

template <class In, class Out> struct in_out_result { In in; Out out; };
template <class In, class F> struct in_fun_result { In in; F fun; };
template <class In, class Out> constexpr in_out_result<In, Out> __ended(In in, Out out) { return {in, out}; }
template <range R, class F> constexpr in_fun_result<iterator_t<R>, F> for_each(R&& all, F f) { return {end(all), std::for_each(begin(all), end(all), f)}; }
template <range R, class Out> constexpr auto copy(R&& all, Out out) { return __ended(end(all), std::copy(begin(all), end(all), out)); }
template <range R, class Out, class Test> constexpr auto copy_if(R&& all, Out out, Test test) { return __ended(end(all), std::copy_if(begin(all), end(all), out, test)); }
template <range R, class Out, class F> constexpr auto transform(R&& all, Out out, F f) { return __ended(end(all), std::transform(begin(all), end(all), out, f)); }

// A view is a pair of iterators, which hold copies of its functions. One over a temporary container keeps that on the heap.
template <class It> struct subrange : __container<subrange<It>> {
  It first, last;
  constexpr subrange(It from, It to) : first(from), last(to) {}
  constexpr It begin() const { return first; }
  constexpr It end() const { return last; }
  constexpr size_t size() const { return std::distance(first, last); }
  constexpr bool empty() const { return first == last; }
  constexpr decltype(auto) operator[](ptrdiff_t i) const { return *std::next(first, i); }
};
template <class R> constexpr bool __is_view = false;
template <class It> constexpr bool __is_view<subrange<It>> = true;

namespace views {

template <class R> constexpr subrange<iterator_t<R>> all(R&& items) {
  if constexpr (is_lvalue_reference_v<R> || __is_view<R>) return {std::begin(items), std::end(items)};
  else return views::all(*new R(std::move(items)));
}

template <class T> struct __counting : __stepping_iterator<__counting<T>, long, 1> {
  constexpr explicit __counting(long value = 0) { this->at = value; }
  constexpr __counting& operator++() { ++this->at; return *this; }
  constexpr T operator*() const { return T(this->at); }
};
template <class T, class Bound = long> constexpr subrange<__counting<T>> iota(T first, Bound last = 0x3fffffffffffffff) {
  return {__counting<T>(first), __counting<T>(last)};
}

template <class It, class F> struct __transforming : __stepping_iterator<__transforming<It, F>, It, 1> {
  F* f = nullptr;
  constexpr __transforming() {}
  constexpr __transforming(It position, F* function) : f(function) { this->at = position; }
  constexpr decltype(auto) operator*() const { return (*f)(*this->at); }
};

// It skips the elements that fail the test, or if `Stops` ends at the first of them.
template <class It, class Test, bool Stops> struct __testing {
  It at, last;
  Test* test;
  constexpr __testing& settle() {
    while (at != last && !(*test)(*at)) at = Stops ? last : std::next(at);
    return *this;
  }
  constexpr decltype(auto) operator*() const { return *at; }
  constexpr __testing& operator++() { ++at; return settle(); }
  constexpr __testing& operator--() requires (!Stops) { do --at; while (!(*test)(*at)); return *this; }
  constexpr bool operator==(const __testing& other) const { return at == other.at; }
};

template <class It> struct __counted {
  It at, last;
  ptrdiff_t left;
  constexpr decltype(auto) operator*() const { return *at; }
  constexpr __counted& operator++() { left = ++at == last ? 0 : left - 1; return *this; }
  constexpr bool operator==(const __counted& other) const { return left == other.left; }
};

template <class F> struct __adaptor {
  F adapt;
  template <range R> constexpr auto operator()(R&& items) const { return adapt(views::all(std::forward<R>(items))); }
};
template <class F> constexpr __adaptor<F> __adapting(F adapt) { return {adapt}; }
template <range R, class F> constexpr auto operator|(R&& items, const __adaptor<F>& adaptor) { return adaptor(std::forward<R>(items)); }
template <class F, class G> constexpr auto operator|(__adaptor<F> first, __adaptor<G> second) { return __adapting([=](auto view) { return second(first(view)); }); }

template <class F> auto transform(F f) {
  return __adapting([f = new F(f)](auto view) {
    using It = __transforming<decltype(view.first), F>;
    return subrange<It>(It(view.first, f), It(view.last, f));
  });
}
template <bool Stops, class Test> auto __tested(Test test) {
  return __adapting([test = new Test(test)](auto view) {
    using It = __testing<decltype(view.first), Test, Stops>;
    return subrange<It>(It{view.first, view.last, test}.settle(), It{view.last, view.last, test});
  });
}
template <class Test> auto filter(Test test) { return __tested<false>(test); }
template <class Test> auto take_while(Test test) { return __tested<true>(test); }
template <class Test> auto drop_while(Test test) {
  return __adapting([=](auto view) { view.first = std::find_if_not(view.first, view.last, test); return view; });
}
constexpr auto take(ptrdiff_t count) {
  return __adapting([=](auto view) {
    using It = decltype(view.first);
    if constexpr (__random_access<It>) return subrange<It>(view.first, view.first + std::min(count, view.last - view.first));
    else return subrange<__counted<It>>({view.first, view.last, view.empty() ? 0 : count}, {view.last, view.last, 0});
  });
}
constexpr auto drop(ptrdiff_t count) {
  return __adapting([=](auto view) {
    for (ptrdiff_t i = 0; i < count && !view.empty(); i++) ++view.first;
    return view;
  });
}
template <range R, class F> auto transform(R&& items, F f) { return std::forward<R>(items) | views::transform(f); }
template <range R, class Test> auto filter(R&& items, Test test) { return std::forward<R>(items) | views::filter(test); }
template <range R> auto take(R&& items, ptrdiff_t count) { return std::forward<R>(items) | views::take(count); }
template <range R> auto drop(R&& items, ptrdiff_t count) { return std::forward<R>(items) | views::drop(count); }

template <class It> constexpr subrange<It> counted(It first, ptrdiff_t count) { return {first, std::next(first, count)}; }

// It gathers the parts at once, where the real view finds them as it is walked.
template <class Separator> auto split(Separator separator) {
  return __adapting([=](auto view) {
    using It = decltype(view.first);
    vector<subrange<It>> parts;
    for (It start = view.first; !view.empty();) {
      It stop = view.last, next = view.last;
      if constexpr (range<Separator>) {
        if ((stop = std::search(start, view.last, std::begin(separator), std::end(separator))) != view.last) next = std::next(stop, std::size(separator));
      } else if ((stop = std::find(start, view.last, separator)) != view.last) next = std::next(stop);
      parts.emplace_back(start, stop);
      if (stop == view.last) break;
      start = next;
    }
    return views::all(std::move(parts));
  });
}

template <class Outer> struct __joined {
  Outer at, last;
  using Part = decltype(views::all(*declval<Outer&>()));
  Part* rest = nullptr;
  __joined& settle() {
    for (; at != last && (rest = new Part(views::all(*at)))->empty();) ++at;
    if (at != last) inner = rest->first;
    return *this;
  }
  decltype(declval<Part>().first) inner{};
  decltype(auto) operator*() const { return *inner; }
  __joined& operator++() { return ++inner == rest->last ? (++at, settle()) : *this; }
  bool operator==(const __joined& other) const { return at == other.at && (at == last || inner == other.inner); }
};
struct __joining {
  template <class It> auto operator()(subrange<It> view) const { return subrange<__joined<It>>(__joined<It>{view.first, view.last}.settle(), {view.last, view.last}); }
};
struct __keeping { template <class View> constexpr View operator()(View view) const { return view; } };

struct __reversing {
  template <class It> constexpr auto operator()(subrange<It> view) const { return subrange<reverse_iterator<It>>(view.rbegin(), view.rend()); }
};
template <size_t I> struct __selecting {
  template <class View> auto operator()(View view) const { return view | views::transform([](auto&& item) -> auto& { return get<I>(item); }); }
};
constexpr __adaptor<__reversing> reverse{};
constexpr __adaptor<__joining> join{};
constexpr __adaptor<__keeping> common{};
template <size_t I> constexpr __adaptor<__selecting<I>> elements{};
constexpr __adaptor<__selecting<0>> keys{};
constexpr __adaptor<__selecting<1>> values{};

}  // namespace views
}  // namespace std::ranges

namespace std { namespace views = ranges::views; }
