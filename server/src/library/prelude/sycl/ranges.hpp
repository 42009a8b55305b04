// Index spaces, and the work-items and groups in them.
namespace sycl {

enum class memory_order { relaxed, acquire, __consume, release, acq_rel, seq_cst };
enum class memory_scope { work_item, sub_group, work_group, device, system };
using std::memory_order_acq_rel;
using std::memory_order_acquire;
using std::memory_order_relaxed;
using std::memory_order_release;
using std::memory_order_seq_cst;
constexpr memory_scope memory_scope_work_item = memory_scope::work_item, memory_scope_sub_group = memory_scope::sub_group;
constexpr memory_scope memory_scope_work_group = memory_scope::work_group, memory_scope_device = memory_scope::device;
constexpr memory_scope memory_scope_system = memory_scope::system;

[[pipelens::fence]] void atomic_fence(memory_order, memory_scope);

template <class Self, int D> struct __indices {
  static constexpr int dimensions = D;
  size_t at[D];
  constexpr size_t get(int dimension) const { return at[dimension]; }
  constexpr size_t operator[](int dimension) const { return at[dimension]; }
  constexpr size_t& operator[](int dimension) { return at[dimension]; }

  template <class F> static constexpr Self build(F f) {
    if constexpr (D == 1) return Self(f(0));
    else if constexpr (D == 2) return Self(f(0), f(1));
    else return Self(f(0), f(1), f(2));
  }
  // One side of an operator may be a number, which stands for every dimension.
  template <class T> static constexpr size_t part(const T& other, int dimension) {
    if constexpr (requires { T::dimensions; }) return other[dimension];
    else return size_t(other);
  }
  template <class T> constexpr Self operator+(const T& other) const { return build([&](int d) { return at[d] + part(other, d); }); }
  template <class T> constexpr Self operator-(const T& other) const { return build([&](int d) { return at[d] - part(other, d); }); }
  template <class T> constexpr Self operator*(const T& other) const { return build([&](int d) { return at[d] * part(other, d); }); }
  template <class T> constexpr Self operator/(const T& other) const { return build([&](int d) { return at[d] / part(other, d); }); }
  template <class T> constexpr Self operator%(const T& other) const { return build([&](int d) { return at[d] % part(other, d); }); }
  template <class T> constexpr Self operator<<(const T& other) const { return build([&](int d) { return at[d] << part(other, d); }); }
  template <class T> constexpr Self operator>>(const T& other) const { return build([&](int d) { return at[d] >> part(other, d); }); }
  template <class T> constexpr Self operator&(const T& other) const { return build([&](int d) { return at[d] & part(other, d); }); }
  template <class T> constexpr Self operator|(const T& other) const { return build([&](int d) { return at[d] | part(other, d); }); }
  template <class T> constexpr Self operator^(const T& other) const { return build([&](int d) { return at[d] ^ part(other, d); }); }
  template <class T> constexpr Self& operator/=(const T& other) { return static_cast<Self&>(*this) = *this / other; }
  template <class T> constexpr Self& operator+=(const T& other) { return static_cast<Self&>(*this) = *this + other; }
  template <class T> constexpr Self& operator-=(const T& other) { return static_cast<Self&>(*this) = *this - other; }
  template <class T> constexpr Self& operator*=(const T& other) { return static_cast<Self&>(*this) = *this * other; }
  constexpr Self& operator++() { return *this += 1; }
  constexpr Self operator++(int) { return (*this += 1) - 1; }
  constexpr Self& operator--() { return *this -= 1; }
  constexpr Self operator--(int) { return (*this -= 1) + 1; }
  template <class T> constexpr bool operator==(const T& other) const {
    return at[0] == part(other, 0) && at[D / 2] == part(other, D / 2) && at[D - 1] == part(other, D - 1);
  }
  template <class T> constexpr bool operator!=(const T& other) const { return !(*this == other); }
};

template <int D = 1> struct range : __indices<range<D>, D> {
  constexpr range() : __indices<range, D>{} {}
  constexpr range(size_t a) : __indices<range, D>{{a}} {}
  constexpr range(size_t a, size_t b) : __indices<range, D>{{a, b}} {}
  constexpr range(size_t a, size_t b, size_t c) : __indices<range, D>{{a, b, c}} {}
  constexpr size_t size() const { return this->at[0] * (D > 1 ? this->at[D / 2] : 1) * (D > 2 ? this->at[D - 1] : 1); }
};
range(size_t) -> range<1>;
range(size_t, size_t) -> range<2>;
range(size_t, size_t, size_t) -> range<3>;
template <size_t D> constexpr range<D> __range_of(const size_t (&sizes)[D]) { return range<D>::build([&](int d) { return sizes[d]; }); }
template <int D> constexpr range<D> operator*(size_t factor, const range<D>& extent) { return extent * factor; }

template <int D = 1> struct id : __indices<id<D>, D> {
  constexpr id() : __indices<id, D>{} {}
  constexpr id(size_t a) : __indices<id, D>{{a}} {}
  constexpr id(size_t a, size_t b) : __indices<id, D>{{a, b}} {}
  constexpr id(size_t a, size_t b, size_t c) : __indices<id, D>{{a, b, c}} {}
  constexpr id(const range<D>& extent) : id(id() + extent) {}
  constexpr id(const item<D>& work) : id(work.index) {}
  constexpr operator size_t() const requires (D == 1) { return this->at[0]; }
};
id(size_t) -> id<1>;
id(size_t, size_t) -> id<2>;
id(size_t, size_t, size_t) -> id<3>;
template <int D> requires (D > 1) constexpr id<D> operator+(size_t offset, const id<D>& index) { return index + offset; }
template <int D> requires (D > 1) constexpr id<D> operator*(size_t factor, const id<D>& index) { return index * factor; }

constexpr size_t __linear(const id<1>& i, const range<1>&) { return i.at[0]; }
constexpr size_t __linear(const id<2>& i, const range<2>& r) { return i.at[0] * r.at[1] + i.at[1]; }
constexpr size_t __linear(const id<3>& i, const range<3>& r) { return (i.at[0] * r.at[1] + i.at[1]) * r.at[2] + i.at[2]; }
constexpr id<1> __nth(size_t n, const range<1>&) { return id<1>(n); }
constexpr id<2> __nth(size_t n, const range<2>& r) { return id<2>(n / r.at[1], n % r.at[1]); }
constexpr id<3> __nth(size_t n, const range<3>& r) { return id<3>(n / r.at[2] / r.at[1], n / r.at[2] % r.at[1], n % r.at[2]); }

template <int D = 1, bool WithOffset = true> struct item {
  static constexpr int dimensions = D;
  id<D> index;
  range<D> extent;
  id<D> get_id() const { return index; }
  size_t get_id(int dimension) const { return index.at[dimension]; }
  size_t operator[](int dimension) const { return index.at[dimension]; }
  range<D> get_range() const { return extent; }
  size_t get_range(int dimension) const { return extent.at[dimension]; }
  size_t get_linear_id() const { return __linear(index, extent); }
  operator size_t() const requires (D == 1) { return index.at[0]; }
};

template <int D = 1> struct nd_range {
  range<D> global, local;
  nd_range(range<D> all, range<D> group, id<D> = id<D>()) : global(all), local(group) {}
  range<D> get_global_range() const { return global; }
  range<D> get_local_range() const { return local; }
  range<D> get_group_range() const { return global / local; }
};
nd_range(size_t, size_t) -> nd_range<1>;

// What a work-item and its group both know.
template <int D> struct __position {
  static constexpr int dimensions = D;
  id<D> group_index, local_index;
  range<D> groups, local;
  id<D> get_local_id() const { return local_index; }
  size_t get_local_id(int dimension) const { return local_index.at[dimension]; }
  size_t get_local_linear_id() const { return __linear(local_index, local); }
  size_t get_group_linear_id() const { return __linear(group_index, groups); }
  range<D> get_local_range() const { return local; }
  size_t get_local_range(int dimension) const { return local.at[dimension]; }
  range<D> get_group_range() const { return groups; }
  size_t get_group_range(int dimension) const { return groups.at[dimension]; }
  range<D> get_global_range() const { return groups * local; }
  size_t get_global_range(int dimension) const { return groups.at[dimension] * local.at[dimension]; }
  id<D> get_global_id() const { return group_index * local + local_index; }
  size_t get_global_id(int dimension) const { return group_index.at[dimension] * local.at[dimension] + local_index.at[dimension]; }
  size_t get_global_linear_id() const { return __linear(get_global_id(), get_global_range()); }
};

template <int D = 1> struct h_item : __position<D> {};

template <int D = 1> struct group : __position<D> {
  id<D> get_group_id() const { return this->group_index; }
  size_t get_group_id(int dimension) const { return this->group_index.at[dimension]; }
  size_t get_id(int dimension) const { return this->group_index.at[dimension]; }
  size_t operator[](int dimension) const { return this->group_index.at[dimension]; }
  size_t get_linear_id() const { return this->get_group_linear_id(); }
  size_t get_local_linear_range() const { return this->local.size(); }
  size_t get_group_linear_range() const { return this->groups.size(); }
  range<D> get_max_local_range() const { return this->local; }
  bool leader() const { return this->get_local_linear_id() == 0; }
  template <class F> void parallel_for_work_item(const F& f) const { parallel_for_work_item(this->local, f); }
  template <class F> void parallel_for_work_item(range<D> extent, const F& f) const {
    for (size_t n = 0; n < extent.size(); n++) f(h_item<D>{{this->group_index, __nth(n, extent), this->groups, extent}});
  }
};

template <int D = 1> struct nd_item : __position<D> {
  group<D> get_group() const { return group<D>{*this}; }
  size_t get_group(int dimension) const { return this->group_index.at[dimension]; }
  nd_range<D> get_nd_range() const { return nd_range<D>(this->get_global_range(), this->local); }
  [[pipelens::barrier]] void barrier(access::fence_space = access::fence_space::global_and_local) const;
  [[pipelens::barrier]] void mem_fence(access::fence_space = access::fence_space::global_and_local) const;
};

template <class Group> [[pipelens::barrier]] void group_barrier(const Group&, memory_scope = memory_scope::work_group);

}  // namespace sycl
