// `std::hash`, and the index of <unordered_map> and <unordered_set>. Hashes, numbers of buckets and the order of the elements
// are those of libstdc++, since a program sees them when it iterates.
namespace std {

// MurmurHash64A.
size_t __hash_bytes(const void* start, size_t count) {
  const size_t multiplier = 0xc6a4a7935bd1e995;
  const unsigned char* bytes = static_cast<const unsigned char*>(start);
  auto word_at = [&](size_t first, size_t length) {
    size_t word = 0;
    while (length > 0) word = word << 8 | bytes[first + --length];
    return word;
  };
  auto mixed = [](size_t word) { return word ^ word >> 47; };
  size_t code = 0xc70f6907 ^ count * multiplier;
  for (size_t i = 0; i + 8 <= count; i += 8) code = (code ^ mixed(word_at(i, 8) * multiplier) * multiplier) * multiplier;
  if (count % 8 != 0) code = (code ^ word_at(count - count % 8, count % 8)) * multiplier;
  return mixed(mixed(code) * multiplier);
}

template <class T> struct hash {
  size_t operator()(const T& value) const {
    if constexpr (is_integral_v<T> || is_enum_v<T> || is_pointer_v<T>) return size_t(value);
    else if constexpr (is_same_v<T, float> || is_same_v<T, double>) return value == 0 ? 0 : __hash_bytes(&value, sizeof(T));
    else if constexpr (requires { value.substr(0); }) return __hash_bytes(value.data(), value.size() * sizeof(*value.data()));
    else if constexpr (requires { typename T::element_type; }) return size_t(value.get());
    else return __unknown<size_t>("`std::hash`");
  }
};

constexpr unsigned __bucket_counts[] = {
  2, 3, 5, 7, 11, 13,
  17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 103, 109, 113, 127, 137, 139, 149, 157, 167, 179,
  193, 199, 211, 227, 241, 257, 277, 293, 313, 337, 359, 383, 409, 439, 467, 503, 541, 577, 619, 661, 709, 761, 823, 887, 953,
  1031, 1109, 1193, 1289, 1381, 1493, 1613, 1741, 1879, 2029, 2179, 2357, 2549, 2753, 2971, 3209, 3469, 3739, 4027, 4349, 4703,
  5087, 5503, 5953, 6427, 6949, 7517, 8123, 8783, 9497, 10273, 11113, 12011, 12983, 14033, 15173, 16411, 17749, 19183, 20753,
  22447, 24281, 26267, 28411, 30727, 33223, 35933, 38873, 42043, 45481, 49201, 53201, 57557, 62233, 67307, 72817, 78779, 85229,
  92203, 99733, 107897, 116731, 126271, 136607, 147793, 159871, 172933, 187091, 202409, 218971, 236897, 256279, 277261, 299951,
  324503, 351061, 379787, 410857, 444487, 480881, 520241, 562841, 608903, 658753, 712697, 771049, 834181, 902483, 976369, 1056323,
  1142821, 1236397, 1337629, 1447153, 1565659, 1693859, 1832561, 1982627, 2144977, 2320627, 2510653, 2716249, 2938679, 3179303,
  3439651, 3721303, 4026031, 4355707, 4712381, 5098259, 5515729, 5967347, 6456007, 6984629, 7556579, 8175383, 8844859, 9569143,
  10352717, 11200489, 12117689, 13109983, 14183539, 15345007, 16601593, 17961079, 19431899, 21023161, 22744717, 24607243, 26622317,
  28802401, 31160981, 33712729, 36473443, 39460231, 42691603,
};

struct __hashed_link : __link { size_t code; };

// The nodes of one bucket are neighbours in the ring, and the bucket points at the first.
struct __buckets {
  vector<__link*> firsts = vector<__link*>(1);
  // How many elements there may be before the buckets are looked at again.
  size_t limit = 0;

  size_t index_of(__link* node) const { return static_cast<__hashed_link*>(node)->code % firsts.size(); }

  void add(__link* node, __link* closing) {
    __link*& first = firsts[index_of(node)];
    node->put_before(first ? first : closing->next);
    first = node;
  }

  void remove(__link* node, __link* closing) {
    __link*& first = firsts[index_of(node)];
    if (first == node) first = node->next != closing && index_of(node->next) == index_of(node) ? node->next : nullptr;
  }

  void resize(size_t fewest, __link* closing, bool keeps_runs) {
    const unsigned* count = __bucket_counts;
    while (*count < fewest && count + 1 != std::end(__bucket_counts)) count++;
    limit = *count;
    if (limit == firsts.size()) return;
    firsts.assign(limit, nullptr);
    __link *node = closing->next, *last = nullptr;
    closing->previous = closing->next = closing;
    while (node != closing) {
      __link* following = node->next;
      if (keeps_runs && last && index_of(last) == index_of(node)) node->put_before(last->next);
      else add(node, closing);
      last = std::exchange(node, following);
    }
  }
};

template <class Key, class T, class Hash, class Same, bool Unique> struct __hashed : __ring<__hashed_link, T> {
  using iterator = __ring_iterator<__hashed_link, T>;
  using hasher = Hash;
  __buckets buckets;
  mutable Hash code_of;
  mutable Same same;

  __hashed() : code_of(), same() {}
  explicit __hashed(size_t count, const Hash& hash = Hash(), const Same& equal = Same()) : code_of(hash), same(equal) { __expect(count); }
  __hashed(const __hashed& other) : buckets(other.buckets), code_of(other.code_of), same(other.same) {
    clear();
    for (iterator item = other.end(); item != other.begin(); this->used++) {
      auto* node = this->__make(*--item);
      node->code = static_cast<__hashed_link*>(item.at)->code;
      buckets.add(node, this->closing);
    }
  }
  __hashed(__hashed&& other) : code_of(other.code_of), same(other.same) { swap(other); }
  __hashed& operator=(__hashed other) { swap(other); return *this; }
  void swap(__hashed& other) { this->__swap(other); std::swap(buckets, other.buckets); std::swap(code_of, other.code_of); }

  size_t bucket_count() const { return buckets.firsts.size(); }
  float load_factor() const { return float(this->used) / bucket_count(); }
  void rehash(size_t count) { buckets.resize(std::max(count, this->used + 1), this->closing, !Unique); }
  void reserve(size_t count) { rehash(count); }
  void __expect(size_t count) { if (count > 0) buckets.resize(count, this->closing, !Unique); }

  iterator find(const Key& key) const {
    size_t index = code_of(key) % bucket_count();
    for (iterator item{buckets.firsts[index]}; item.at && item != this->end() && buckets.index_of(item.at) == index; ++item)
      if (same(key, __key_of<Key>(*item))) return item;
    return this->end();
  }
  pair<iterator, iterator> equal_range(const Key& key) const {
    iterator first = find(key), last = first;
    while (last != this->end() && same(key, __key_of<Key>(*last))) ++last;
    return {first, last};
  }

  iterator __add(__node<__hashed_link, T>* node) {
    const Key& key = __key_of<Key>(node->value);
    node->code = code_of(key);
    if (this->used >= buckets.limit) __expect(buckets.limit == 0 ? 12 : 2 * bucket_count());
    iterator twin = Unique ? this->end() : find(key);
    if (twin == this->end() || twin.at == buckets.firsts[buckets.index_of(node)]) buckets.add(node, this->closing);
    else node->put_before(twin.at);
    this->used++;
    return {node};
  }
  iterator __take_out(iterator position) { buckets.remove(position.at, this->closing); return this->__detach(position); }
  void clear() { this->__clear(); buckets.firsts.assign(bucket_count(), nullptr); }

  bool operator==(const __hashed& other) const {
    return this->used == other.used && std::all_of(this->begin(), this->end(), [&](const T& item) {
      auto mine = equal_range(__key_of<Key>(item)), theirs = other.equal_range(__key_of<Key>(item));
      return std::count(mine.first, mine.second, item) == std::count(theirs.first, theirs.second, item);
    });
  }
};

}  // namespace std
