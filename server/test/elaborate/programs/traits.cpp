#include "cases.hpp"

struct Empty {};
struct Plain { int a; float b; };
struct Initialised { int a = 1; };
class Hidden { int a; };
class PrivateCopy { PrivateCopy(const PrivateCopy&); PrivateCopy& operator=(const PrivateCopy&); public: PrivateCopy(); };
class PrivateDefault { PrivateDefault() = default; };
class PrivateDestructor { ~PrivateDestructor() = default; };
class Guarded { protected: Guarded() = default; Guarded(const Guarded&) = default; ~Guarded() = default; };
struct OnGuarded : Guarded {};
struct OnPrivateCopy : PrivateCopy {};
struct NoCopy { NoCopy() = default; NoCopy(const NoCopy&) = delete; };
struct NoMove { NoMove(const NoMove&) = default; NoMove(NoMove&&) = delete; };
struct MoveOnly { MoveOnly(MoveOnly&&) noexcept; MoveOnly& operator=(MoveOnly&&) noexcept; };
struct HoldsMoveOnly { MoveOnly a[2]; };
struct HoldsNoMove { NoMove a; };
struct CopiesMoveOnly { MoveOnly a; ~CopiesMoveOnly() {} };
struct NoDestructor { ~NoDestructor() = delete; };
struct IdleDestructor { ~IdleDestructor() {} };
struct IdleConstructor { IdleConstructor() {} };
struct Throws { ~Throws() noexcept(false); };
struct Explicit { explicit Explicit(int); explicit Explicit(const Explicit&) = default; };
struct FromInt { FromInt(int) noexcept; FromInt(double) = delete; };
struct MutableCopy { MutableCopy(MutableCopy&); };
struct ByValue { ByValue& operator=(ByValue); };
struct Constant { const int a; };
struct Refers { int& a; };
struct Virtual { virtual void f(); };
struct Abstract { virtual void f() = 0; };
struct Shared : virtual Empty {};
struct Outside { Outside(); };
Outside::Outside() = default;
struct Anything { template <class T> Anything(T&&); };
struct ToInt { operator int() const; };
union Either { int a; float b; };
union Owning { int a; IdleDestructor b; };
enum Old { old };
enum class Scoped : char { one };

#define OWN \
  int, const int, volatile int, bool, double, void, int*, int&, const int&, int&&, int[2], int[], int(int), int (*)(int), \
  int Plain::*, void (Virtual::*)(), std::nullptr_t, Old, Scoped, Empty, Plain, const Plain, Plain&, Plain[2], Initialised, Hidden, \
  PrivateCopy, PrivateDefault, PrivateDestructor, Guarded, OnGuarded, OnPrivateCopy, NoCopy, NoMove, MoveOnly, HoldsMoveOnly, \
  HoldsNoMove, CopiesMoveOnly, NoDestructor, IdleDestructor, IdleConstructor, Throws, Explicit, FromInt, MutableCopy, ByValue, \
  Constant, Refers, Virtual, Abstract, Shared, Outside, Anything, ToInt, Either, Owning
#define LIBRARY \
  std::string, std::string_view, std::vector<int>, std::vector<MoveOnly>, std::array<int, 2>, std::array<MoveOnly, 2>, \
  std::pair<int, int>, std::pair<const int, int>, std::pair<int, MoveOnly>, std::tuple<int, int>, std::tuple<int&>, \
  std::tuple<MoveOnly, int>, std::optional<int>, std::optional<MoveOnly>, std::optional<std::string>, std::variant<int, float>, \
  std::variant<int, MoveOnly>, std::unique_ptr<int>, std::shared_ptr<int>, std::function<int(int)>, std::map<int, int>, \
  std::list<int>, std::deque<int>, std::atomic<int>, std::mutex, std::thread, std::complex<float>, std::any
#define RESOURCES std::unique_lock<std::mutex>, std::lock_guard<std::mutex>, std::condition_variable, std::future<int>, std::promise<int>, std::ifstream
#define ROW(types, ...) []<class... T>() { (SEE(__VA_ARGS__), ...); }.operator()<types>()

CASE(own_types) {
  ROW(OWN, std::is_void_v<T>);
  ROW(OWN, std::is_integral_v<T>);
  ROW(OWN, std::is_arithmetic_v<T>);
  ROW(OWN, std::is_signed_v<T>);
  ROW(OWN, std::is_unsigned_v<T>);
  ROW(OWN, std::is_class_v<T>);
  ROW(OWN, std::is_union_v<T>);
  ROW(OWN, std::is_enum_v<T>);
  ROW(OWN, std::is_function_v<T>);
  ROW(OWN, std::is_pointer_v<T>);
  ROW(OWN, std::is_member_pointer_v<T>);
  ROW(OWN, std::is_member_function_pointer_v<T>);
  ROW(OWN, std::is_scalar_v<T>);
  ROW(OWN, std::is_object_v<T>);
  ROW(OWN, std::is_compound_v<T>);
  ROW(OWN, std::is_array_v<T>);
  ROW(OWN, std::is_const_v<T>);
  ROW(OWN, std::is_volatile_v<T>);
  ROW(OWN, std::is_empty_v<T>);
  ROW(OWN, std::is_polymorphic_v<T>);
  ROW(OWN, std::is_abstract_v<T>);
  ROW(OWN, std::is_standard_layout_v<T>);
  ROW(OWN, std::is_trivial_v<T>);
  ROW(OWN, std::is_trivially_copyable_v<T>);
  ROW(OWN, std::has_virtual_destructor_v<T>);
  ROW(OWN, std::is_destructible_v<T>);
  ROW(OWN, std::is_trivially_destructible_v<T>);
  ROW(OWN, std::is_nothrow_destructible_v<T>);
  ROW(OWN, std::is_default_constructible_v<T>);
  ROW(OWN, std::is_copy_constructible_v<T>);
  ROW(OWN, std::is_move_constructible_v<T>);
  ROW(OWN, std::is_copy_assignable_v<T>);
  ROW(OWN, std::is_move_assignable_v<T>);
  ROW(OWN, std::is_trivially_default_constructible_v<T>);
  ROW(OWN, std::is_trivially_copy_constructible_v<T>);
  ROW(OWN, std::is_trivially_move_constructible_v<T>);
  ROW(OWN, std::is_trivially_copy_assignable_v<T>);
  ROW(OWN, std::is_trivially_move_assignable_v<T>);
  ROW(OWN, std::is_nothrow_default_constructible_v<T>);
  ROW(OWN, std::is_nothrow_copy_constructible_v<T>);
  ROW(OWN, std::is_nothrow_move_constructible_v<T>);
  ROW(OWN, std::is_nothrow_copy_assignable_v<T>);
  ROW(OWN, std::is_nothrow_move_assignable_v<T>);
  ROW(OWN, std::is_convertible_v<int, T>);
  ROW(OWN, std::is_convertible_v<T, int>);
  ROW(OWN, std::is_convertible_v<T, T>);
  ROW(OWN, std::is_constructible_v<bool, T>);
  ROW(OWN, std::is_assignable_v<std::add_lvalue_reference_t<T>, int>);
  ROW(OWN, std::is_invocable_v<T, int>);
  ROW(OWN, std::is_base_of_v<T, T>);
  ROW(OWN, std::rank_v<T>);
  ROW(OWN, std::movable<T>);
  ROW(OWN, std::copyable<T>);
  ROW(OWN, std::semiregular<T>);
  ROW(OWN, std::default_initializable<T>);
  ROW(OWN, std::equality_comparable<T>);
  ROW(OWN, std::totally_ordered<T>);
}

CASE(types_of_the_library) {
  ROW(LIBRARY, std::is_trivially_copyable_v<T>);
  ROW(LIBRARY, std::is_destructible_v<T>);
  ROW(LIBRARY, std::is_trivially_destructible_v<T>);
  ROW(LIBRARY, std::is_default_constructible_v<T>);
  ROW(LIBRARY, std::is_copy_constructible_v<T>);
  ROW(LIBRARY, std::is_move_constructible_v<T>);
  ROW(LIBRARY, std::is_copy_assignable_v<T>);
  ROW(LIBRARY, std::is_move_assignable_v<T>);
  ROW(LIBRARY, std::is_trivially_default_constructible_v<T>);
  ROW(LIBRARY, std::is_trivially_copy_constructible_v<T>);
  ROW(LIBRARY, std::is_trivially_move_constructible_v<T>);
  ROW(LIBRARY, std::is_trivially_copy_assignable_v<T>);
  ROW(LIBRARY, std::is_trivially_move_assignable_v<T>);
  ROW(LIBRARY, std::movable<T>);
  ROW(LIBRARY, std::copyable<T>);
}

CASE(types_that_own_a_resource) {
  ROW(RESOURCES, std::is_destructible_v<T>);
  ROW(RESOURCES, std::is_default_constructible_v<T>);
  ROW(RESOURCES, std::is_copy_constructible_v<T>);
  ROW(RESOURCES, std::is_move_constructible_v<T>);
  ROW(RESOURCES, std::is_copy_assignable_v<T>);
  ROW(RESOURCES, std::is_move_assignable_v<T>);
  ROW(RESOURCES, std::movable<T>);
  ROW(RESOURCES, std::copyable<T>);
}
CASE(aggregates) {
  SEE(std::is_aggregate_v<Plain>), SEE(std::is_aggregate_v<Hidden>), SEE(std::is_aggregate_v<Outside>);
  SEE(std::is_constructible_v<Hidden, int>), SEE(std::is_constructible_v<std::mutex, int>);
}
