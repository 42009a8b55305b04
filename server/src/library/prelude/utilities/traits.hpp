// <type_traits> and <concepts>.
namespace std {

template <class T, T Value> struct integral_constant {
  using value_type = T;
  using type = integral_constant;
  static constexpr T value = Value;
  constexpr operator T() const { return Value; }
  constexpr T operator()() const { return Value; }
};
template <bool Value> using bool_constant = integral_constant<bool, Value>;
using true_type = bool_constant<true>;
using false_type = bool_constant<false>;

template <class...> using void_t = void;
template <class T> struct type_identity { using type = T; };
template <bool, class T = void> struct enable_if {};
template <class T> struct enable_if<true, T> { using type = T; };
template <bool, class Then, class Else> struct conditional { using type = Then; };
template <class Then, class Else> struct conditional<false, Then, Else> { using type = Else; };

template <class T> struct remove_reference { using type = T; };
template <class T> struct remove_reference<T&> { using type = T; };
template <class T> struct remove_reference<T&&> { using type = T; };
template <class T> struct remove_const { using type = T; };
template <class T> struct remove_const<const T> { using type = T; };
template <class T> struct remove_volatile { using type = T; };
template <class T> struct remove_volatile<volatile T> { using type = T; };
template <class T> struct remove_pointer { using type = T; };
template <class T> struct remove_pointer<T*> { using type = T; };
template <class T> struct remove_pointer<T* const> { using type = T; };
template <class T> struct remove_pointer<T* volatile> { using type = T; };
template <class T> struct remove_pointer<T* const volatile> { using type = T; };
template <class T> struct remove_extent { using type = T; };
template <class T, size_t N> struct remove_extent<T[N]> { using type = T; };
template <class T> struct remove_extent<T[]> { using type = T; };
template <class T> struct remove_all_extents { using type = T; };
template <class T, size_t N> struct remove_all_extents<T[N]> : remove_all_extents<T> {};
template <class T> struct remove_all_extents<T[]> : remove_all_extents<T> {};

template <class T> using type_identity_t = typename type_identity<T>::type;
template <bool Condition, class T = void> using enable_if_t = typename enable_if<Condition, T>::type;
template <bool Condition, class Then, class Else> using conditional_t = typename conditional<Condition, Then, Else>::type;
template <class T> using remove_reference_t = typename remove_reference<T>::type;
template <class T> using remove_const_t = typename remove_const<T>::type;
template <class T> using remove_volatile_t = typename remove_volatile<T>::type;
template <class T> using remove_cv_t = __unqualified<T>;
template <class T> using remove_cvref_t = __unqualified<remove_reference_t<T>>;
template <class T> using remove_pointer_t = typename remove_pointer<T>::type;
template <class T> using remove_extent_t = typename remove_extent<T>::type;
template <class T> using remove_all_extents_t = typename remove_all_extents<T>::type;
template <class T> using add_const_t = const T;
template <class T> using add_volatile_t = volatile T;
template <class T> using add_cv_t = const volatile T;
template <class T> using add_pointer_t = remove_reference_t<T>*;
template <class T> using add_lvalue_reference_t = typename add_lvalue_reference<T>::type;
template <class T> using add_rvalue_reference_t = typename add_rvalue_reference<T>::type;
template <class T> using decay_t = __decay_type<T>;
template <class T> using underlying_type_t = __underlying<T>;
template <class T> using make_signed_t = __signed_type<T>;
template <class T> using make_unsigned_t = __unsigned_type<T>;

template <class T> struct remove_cv { using type = remove_cv_t<T>; };
template <class T> struct remove_cvref { using type = remove_cvref_t<T>; };
template <class T> struct add_const { using type = const T; };
template <class T> struct add_volatile { using type = volatile T; };
template <class T> struct add_cv { using type = const volatile T; };
template <class T> struct add_pointer { using type = add_pointer_t<T>; };
template <class T> struct add_lvalue_reference { using type = T&; };
template <class T> requires is_void_v<T> struct add_lvalue_reference<T> { using type = T; };
template <class T> struct add_rvalue_reference { using type = T&&; };
template <class T> requires is_void_v<T> struct add_rvalue_reference<T> { using type = T; };
template <class T> struct decay { using type = decay_t<T>; };
template <class T> struct underlying_type { using type = underlying_type_t<T>; };
template <class T> struct make_signed { using type = make_signed_t<T>; };
template <class T> struct make_unsigned { using type = make_unsigned_t<T>; };

template <class T> T&& declval();

template <class... Ts> struct common_type {};
template <class... Ts> using common_type_t = typename common_type<Ts...>::type;
template <class T> struct common_type<T> { using type = decay_t<T>; };
template <class A, class B, class... Rest>
struct common_type<A, B, Rest...> : common_type<decltype(true ? declval<A>() : declval<B>()), Rest...> {};

template <class F, class... Args> using invoke_result_t = decltype(declval<F>()(declval<Args>()...));
template <class F, class... Args> struct invoke_result { using type = invoke_result_t<F, Args...>; };
template <class> struct result_of;
template <class F, class... Args> struct result_of<F(Args...)> : invoke_result<F, Args...> {};
template <class Call> using result_of_t = typename result_of<Call>::type;

template <class T> struct is_const : false_type {};
template <class T> struct is_const<const T> : true_type {};
template <class T> struct is_volatile : false_type {};
template <class T> struct is_volatile<volatile T> : true_type {};
template <class T> struct is_pointer : bool_constant<is_pointer_v<T>> {};
template <class T> struct is_lvalue_reference : false_type {};
template <class T> struct is_lvalue_reference<T&> : true_type {};
template <class T> struct is_rvalue_reference : false_type {};
template <class T> struct is_rvalue_reference<T&&> : true_type {};
template <class T> struct is_array : false_type {};
template <class T, size_t N> struct is_array<T[N]> : true_type {};
template <class T> struct is_array<T[]> : true_type {};
template <class T> struct rank : integral_constant<size_t, 0> {};
template <class T, size_t N> struct rank<T[N]> : integral_constant<size_t, rank<T>::value + 1> {};
template <class T> struct rank<T[]> : integral_constant<size_t, rank<T>::value + 1> {};
template <class T, unsigned Dimension = 0> struct extent : integral_constant<size_t, 0> {};
template <class T, size_t N, unsigned Dimension>
struct extent<T[N], Dimension> : integral_constant<size_t, (Dimension == 0 ? N : extent<T, Dimension - 1>::value)> {};
template <class T, unsigned Dimension>
struct extent<T[], Dimension> : integral_constant<size_t, (Dimension == 0 ? 0 : extent<T, Dimension - 1>::value)> {};

template <class... Bs> struct conjunction : true_type {};
template <class B, class... Bs> struct conjunction<B, Bs...> : conditional_t<bool(B::value), conjunction<Bs...>, false_type> {};
template <class... Bs> struct disjunction : false_type {};
template <class B, class... Bs> struct disjunction<B, Bs...> : conditional_t<bool(B::value), true_type, disjunction<Bs...>> {};
template <class B> struct negation : bool_constant<!B::value> {};

template <class T> constexpr bool is_const_v = is_const<T>::value;
template <class T> constexpr bool is_pointer_v = __trait<T>("pointer");
template <class T> constexpr bool is_volatile_v = is_volatile<T>::value;
template <class T> constexpr bool is_member_function_pointer_v = __trait<T>("member_function");
template <class T> constexpr bool is_member_object_pointer_v = __trait<T>("member_object");
template <class T> constexpr bool is_member_pointer_v = is_member_function_pointer_v<T> || is_member_object_pointer_v<T>;
template <class T> constexpr bool is_lvalue_reference_v = is_lvalue_reference<T>::value;
template <class T> constexpr bool is_rvalue_reference_v = is_rvalue_reference<T>::value;
template <class T> constexpr bool is_array_v = is_array<T>::value;
template <class T> constexpr size_t rank_v = rank<T>::value;
template <class T, unsigned Dimension = 0> constexpr size_t extent_v = extent<T, Dimension>::value;
template <class T> constexpr size_t alignment_of_v = alignof(T);
template <class... Bs> constexpr bool conjunction_v = conjunction<Bs...>::value;
template <class... Bs> constexpr bool disjunction_v = disjunction<Bs...>::value;
template <class B> constexpr bool negation_v = !B::value;

template <class A, class B> constexpr bool is_same_v = __trait<A, B>("same");
template <class T> constexpr bool is_void_v = __trait<remove_cv_t<T>, void>("same");
template <class T> constexpr bool is_null_pointer_v = __trait<remove_cv_t<T>, nullptr_t>("same");
template <class T> constexpr bool is_integral_v = __trait<T>("integral");
template <class T> constexpr bool is_floating_point_v = __trait<T>("floating_point");
template <class T> constexpr bool is_arithmetic_v = __trait<T>("arithmetic");
template <class T> constexpr bool is_signed_v = is_arithmetic_v<T> && __trait<T>("signed");
template <class T> constexpr bool is_unsigned_v = is_integral_v<T> && !__trait<T>("signed");
template <class T> constexpr bool is_class_v = __trait<T>("class");
template <class T> constexpr bool is_enum_v = __trait<T>("enum");
template <class T> constexpr bool is_union_v = __trait<T>("union");
template <class T> constexpr bool is_function_v = __trait<T>("function");
template <class T> constexpr bool is_empty_v = __trait<T>("empty");
template <class T> constexpr bool is_polymorphic_v = __trait<T>("polymorphic");
template <class T> constexpr bool is_abstract_v = __trait<T>("abstract");
template <class T> constexpr bool is_reference_v = is_lvalue_reference_v<T> || is_rvalue_reference_v<T>;
template <class T> constexpr bool is_fundamental_v = is_arithmetic_v<T> || is_void_v<T> || is_null_pointer_v<T>;
template <class T> constexpr bool is_scalar_v = is_arithmetic_v<T> || is_enum_v<T> || is_pointer_v<T> || is_null_pointer_v<T> || is_member_pointer_v<T>;
template <class T> constexpr bool is_object_v = !is_reference_v<T> && !is_void_v<T> && !is_function_v<T>;
template <class Base, class Derived> constexpr bool is_base_of_v = __trait<Base, Derived>("base_of");
template <class From, class To> constexpr bool is_convertible_v = __trait<From, To>("convertible");
template <class T, class... Args> constexpr bool is_constructible_v = __trait<T, Args...>("constructible");
template <class T> constexpr bool is_default_constructible_v = is_constructible_v<T>;
template <class T> constexpr bool is_copy_constructible_v = is_constructible_v<T, add_lvalue_reference_t<const T>>;
template <class T> constexpr bool is_move_constructible_v = is_constructible_v<T, T>;
template <class To, class From> constexpr bool is_assignable_v = requires { declval<To>() = declval<From>(); };
template <class T> constexpr bool is_copy_assignable_v = is_assignable_v<add_lvalue_reference_t<T>, add_lvalue_reference_t<const T>>;
template <class T> constexpr bool is_move_assignable_v = is_assignable_v<add_lvalue_reference_t<T>, T>;
template <class T> constexpr bool is_trivially_copyable_v = __trait<T>("trivially_copyable");
template <class T> constexpr bool is_trivially_destructible_v = __trait<T>("trivially_destructible");
template <class T> constexpr bool is_trivially_default_constructible_v = __trait<T>("trivially_constructible");
template <class T> constexpr bool is_standard_layout_v = __trait<T>("standard_layout");
template <class T> constexpr bool is_trivial_v = is_trivially_copyable_v<T> && __trait<T>("trivial_default");
template <class T> constexpr bool is_pod_v = is_trivial_v<T> && is_standard_layout_v<T>;
template <class F, class... Args> constexpr bool is_invocable_v = requires { declval<F>()(declval<Args>()...); };
template <class R, class F, class... Args> constexpr bool is_invocable_r_v = requires {
  declval<F>()(declval<Args>()...);
  requires is_void_v<R> || is_convertible_v<invoke_result_t<F, Args...>, R>;
};

template <class A, class B> struct is_same : bool_constant<is_same_v<A, B>> {};
template <class T> struct is_void : bool_constant<is_void_v<T>> {};
template <class T> struct is_integral : bool_constant<is_integral_v<T>> {};
template <class T> struct is_floating_point : bool_constant<is_floating_point_v<T>> {};
template <class T> struct is_arithmetic : bool_constant<is_arithmetic_v<T>> {};
template <class T> struct is_signed : bool_constant<is_signed_v<T>> {};
template <class T> struct is_unsigned : bool_constant<is_unsigned_v<T>> {};
template <class T> struct is_class : bool_constant<is_class_v<T>> {};
template <class T> struct is_enum : bool_constant<is_enum_v<T>> {};
template <class T> struct is_union : bool_constant<is_union_v<T>> {};
template <class T> struct is_function : bool_constant<is_function_v<T>> {};
template <class T> struct is_empty : bool_constant<is_empty_v<T>> {};
template <class T> struct is_polymorphic : bool_constant<is_polymorphic_v<T>> {};
template <class T> struct is_abstract : bool_constant<is_abstract_v<T>> {};
template <class T> struct is_reference : bool_constant<is_reference_v<T>> {};
template <class T> struct is_fundamental : bool_constant<is_fundamental_v<T>> {};
template <class T> struct is_scalar : bool_constant<is_scalar_v<T>> {};
template <class T> struct is_object : bool_constant<is_object_v<T>> {};
template <class Base, class Derived> struct is_base_of : bool_constant<is_base_of_v<Base, Derived>> {};
template <class From, class To> struct is_convertible : bool_constant<is_convertible_v<From, To>> {};
template <class T, class... Args> struct is_constructible : bool_constant<is_constructible_v<T, Args...>> {};
template <class T> struct is_default_constructible : bool_constant<is_default_constructible_v<T>> {};
template <class T> struct is_copy_constructible : bool_constant<is_copy_constructible_v<T>> {};
template <class T> struct is_move_constructible : bool_constant<is_move_constructible_v<T>> {};
template <class To, class From> struct is_assignable : bool_constant<is_assignable_v<To, From>> {};
template <class T> struct is_copy_assignable : bool_constant<is_copy_assignable_v<T>> {};
template <class T> struct is_move_assignable : bool_constant<is_move_assignable_v<T>> {};
template <class T> struct is_member_pointer : bool_constant<is_member_pointer_v<T>> {};
template <class T> struct is_member_function_pointer : bool_constant<is_member_function_pointer_v<T>> {};
template <class T> struct is_member_object_pointer : bool_constant<is_member_object_pointer_v<T>> {};
template <class T> struct is_null_pointer : bool_constant<is_null_pointer_v<T>> {};
template <class T> struct is_aggregate : bool_constant<is_aggregate_v<T>> {};
template <class T> struct is_final : bool_constant<is_final_v<T>> {};
template <class T> struct is_nothrow_move_constructible : bool_constant<is_nothrow_move_constructible_v<T>> {};
template <class T> struct is_trivially_default_constructible : bool_constant<is_trivially_default_constructible_v<T>> {};
template <class T> struct is_trivially_copyable : bool_constant<is_trivially_copyable_v<T>> {};
template <class T> struct is_trivially_destructible : bool_constant<is_trivially_destructible_v<T>> {};
template <class T> struct is_standard_layout : bool_constant<is_standard_layout_v<T>> {};
template <class T> struct is_trivial : bool_constant<is_trivial_v<T>> {};
template <class T> struct is_pod : bool_constant<is_pod_v<T>> {};
template <class F, class... Args> struct is_invocable : bool_constant<is_invocable_v<F, Args...>> {};
template <class R, class F, class... Args> struct is_invocable_r : bool_constant<is_invocable_r_v<R, F, Args...>> {};

template <class A, class B> concept same_as = is_same_v<A, B>;
template <class Derived, class Base> concept derived_from = is_base_of_v<Base, Derived> && is_convertible_v<Derived*, const Base*>;
template <class From, class To> concept convertible_to = is_convertible_v<From, To>;
template <class T> concept integral = is_integral_v<T>;
template <class T> concept signed_integral = integral<T> && is_signed_v<T>;
template <class T> concept unsigned_integral = integral<T> && !is_signed_v<T>;
template <class T> concept floating_point = is_floating_point_v<T>;
template <class T> concept destructible = is_nothrow_destructible_v<T>;
template <class T, class... Args> concept constructible_from = destructible<T> && is_constructible_v<T, Args...>;
template <class To, class From> concept assignable_from = is_lvalue_reference_v<To> && is_assignable_v<To, From>;
template <class T> concept default_initializable = constructible_from<T> && !(is_const_v<T> && !is_empty_v<T> && __trait<T>("trivial_default"));
template <class T> concept move_constructible = constructible_from<T, T> && is_convertible_v<T, T>;
template <class T> concept copy_constructible = move_constructible<T> && is_convertible_v<const T&, T>;
template <class T> concept movable = is_object_v<T> && move_constructible<T> && is_move_assignable_v<T>;
template <class T> concept copyable = copy_constructible<T> && movable<T> && is_copy_assignable_v<T>;
template <class T> concept semiregular = copyable<T> && default_initializable<T>;
template <class T> concept equality_comparable = requires(const T& a) { a == a; };
template <class T> concept totally_ordered = equality_comparable<T> && !is_member_pointer_v<T> && !is_null_pointer_v<T> && requires(const T& a) { a < a; a > a; a <= a; a >= a; };
template <class T> concept regular = semiregular<T> && equality_comparable<T>;
template <class F, class... Args> concept invocable = is_invocable_v<F, Args...>;
template <class F, class... Args> concept regular_invocable = is_invocable_v<F, Args...>;
template <class F, class... Args> concept predicate = is_invocable_r_v<bool, F, Args...>;

template <class T, class... Args> constexpr bool is_nothrow_constructible_v = __trait<T, Args...>("nothrow_constructible");
template <class T> constexpr bool is_nothrow_default_constructible_v = is_nothrow_constructible_v<T>;
template <class T> constexpr bool is_nothrow_copy_constructible_v = is_nothrow_constructible_v<T, add_lvalue_reference_t<const T>>;
template <class T> constexpr bool is_nothrow_move_constructible_v = is_nothrow_constructible_v<T, T>;
template <class T> constexpr bool is_final_v = __trait<T>("final");
template <class T> constexpr bool is_aggregate_v = __trait<T>("aggregate");
template <class T> struct alignment_of : integral_constant<size_t, alignof(T)> {};
template <size_t Bytes, size_t Alignment = 16> struct aligned_storage { struct alignas(Alignment) type { unsigned char bytes[Bytes]; }; };
template <size_t Bytes, size_t Alignment = 16> using aligned_storage_t = typename aligned_storage<Bytes, Alignment>::type;
template <class T> constexpr bool has_virtual_destructor_v = __trait<T>("virtual_destructor");
template <class T> struct has_virtual_destructor : bool_constant<has_virtual_destructor_v<T>> {};
template <class T> constexpr bool is_scoped_enum_v = __trait<T>("scoped_enum");
template <class T> struct is_scoped_enum : bool_constant<is_scoped_enum_v<T>> {};
template <class T> constexpr bool is_compound_v = !is_fundamental_v<T>;
template <class T> struct is_compound : bool_constant<is_compound_v<T>> {};
template <class T> constexpr bool is_bounded_array_v = extent_v<T> > 0;
template <class T> struct is_bounded_array : bool_constant<is_bounded_array_v<T>> {};
template <class T> constexpr bool is_unbounded_array_v = is_array_v<T> && extent_v<T> == 0;
template <class T> struct is_unbounded_array : bool_constant<is_unbounded_array_v<T>> {};
template <class T> constexpr bool is_trivially_copy_constructible_v = is_trivially_constructible_v<T, add_lvalue_reference_t<const T>>;
template <class T> struct is_trivially_copy_constructible : bool_constant<is_trivially_copy_constructible_v<T>> {};

template <class T> constexpr bool is_destructible_v = __trait<T>("destructible");
template <class T, class... Args> constexpr bool is_trivially_constructible_v = __trait<T, Args...>("trivially_constructible");
template <class T> constexpr bool is_trivially_move_constructible_v = is_trivially_constructible_v<T, T>;
template <class To, class From> constexpr bool is_trivially_assignable_v = is_assignable_v<To, From> && __trait<To, From>("trivially_assignable");
template <class To, class From> constexpr bool is_nothrow_assignable_v = is_assignable_v<To, From> && noexcept(declval<To>() = declval<From>());
template <class T> constexpr bool is_trivially_copy_assignable_v = is_trivially_assignable_v<add_lvalue_reference_t<T>, add_lvalue_reference_t<const T>>;
template <class T> constexpr bool is_trivially_move_assignable_v = is_trivially_assignable_v<add_lvalue_reference_t<T>, T>;
template <class T> constexpr bool is_nothrow_copy_assignable_v = is_nothrow_assignable_v<add_lvalue_reference_t<T>, add_lvalue_reference_t<const T>>;
template <class T> constexpr bool is_nothrow_move_assignable_v = is_nothrow_assignable_v<add_lvalue_reference_t<T>, T>;
template <class T> constexpr bool is_nothrow_destructible_v = __trait<T>("nothrow_destructible");
template <class F, class... Args> constexpr bool is_nothrow_invocable_v = is_invocable_v<F, Args...> && noexcept(declval<F>()(declval<Args>()...));
template <class T> struct is_destructible : bool_constant<is_destructible_v<T>> {};
template <class T> struct is_nothrow_destructible : bool_constant<is_nothrow_destructible_v<T>> {};
template <class T> struct is_trivially_move_constructible : bool_constant<is_trivially_move_constructible_v<T>> {};
template <class T> struct is_trivially_copy_assignable : bool_constant<is_trivially_copy_assignable_v<T>> {};
template <class T> struct is_trivially_move_assignable : bool_constant<is_trivially_move_assignable_v<T>> {};
template <class T> struct is_nothrow_default_constructible : bool_constant<is_nothrow_default_constructible_v<T>> {};
template <class T> struct is_nothrow_copy_constructible : bool_constant<is_nothrow_copy_constructible_v<T>> {};
template <class T> struct is_nothrow_copy_assignable : bool_constant<is_nothrow_copy_assignable_v<T>> {};
template <class T> struct is_nothrow_move_assignable : bool_constant<is_nothrow_move_assignable_v<T>> {};
template <class T, class... Args> struct is_trivially_constructible : bool_constant<is_trivially_constructible_v<T, Args...>> {};
template <class T, class... Args> struct is_nothrow_constructible : bool_constant<is_nothrow_constructible_v<T, Args...>> {};
template <class To, class From> struct is_trivially_assignable : bool_constant<is_trivially_assignable_v<To, From>> {};
template <class To, class From> struct is_nothrow_assignable : bool_constant<is_nothrow_assignable_v<To, From>> {};
template <class F, class... Args> struct is_nothrow_invocable : bool_constant<is_nothrow_invocable_v<F, Args...>> {};

// Constant evaluation gives `true` for a call of it, so it has two statements and is never inlined.
[[pipelens::constant_evaluated]] constexpr bool is_constant_evaluated() {
  bool at_run_time = true;
  return !at_run_time;
}

}  // namespace std
