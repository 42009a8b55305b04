// <regex>, in the ECMAScript grammar. A pattern becomes a program for a backtracking matcher, whose work counts as the run's.
namespace std {

namespace regex_constants {
using syntax_option_type = int;
constexpr int icase = 1, optimize = 4, ECMAScript = 16;
}  // namespace regex_constants

struct regex_error : runtime_error { regex_error() : runtime_error(__unworded()) {} };

struct __regex_step {
  // Jumps are relative, so that a part can be copied for `{n,m}`.
  enum Kind { among, fork, jump, save, moved, start, end, boundary, again, ahead, accept } kind;
  // `fork` tries `first` and then `second`. `ahead` goes on at `first`. `second` turns `boundary` and `ahead` round.
  int first = 0, second = 0;
  bitset<256> bytes = {};
};

class __regex_compiler {
  using Step = __regex_step;
  using Steps = vector<Step>;
  string_view rest;
  bool folds_case;

  bool take(string_view text) { return rest.starts_with(text) && (rest.remove_prefix(text.size()), true); }
  int take() {
    if (rest.empty()) throw regex_error();
    unsigned char c = rest[0];
    return rest.remove_prefix(1), c;
  }
  int number() {
    int value = 0;
    while (!rest.empty() && isdigit(rest[0])) value = 10 * value + take() - '0';
    return value;
  }
  static void append(Steps& steps, const Steps& more) { steps.insert(steps.end(), more.begin(), more.end()); }

  static bool is_in_class(string_view name, int c) {
    if (name == "d" || name == "digit") return isdigit(c);
    if (name == "s" || name == "space") return isspace(c);
    if (name == "w" || name == "alnum") return isalnum(c) || (name == "w" && c == '_');
    return name == "alpha" ? isalpha(c) : name == "xdigit" ? isxdigit(c) : name == "upper" ? isupper(c) : name == "lower" ? islower(c)
         : name == "punct" ? ispunct(c) : name == "blank" ? isblank(c) : name == "print" ? isprint(c) : name == "graph" ? isgraph(c) : iscntrl(c);
  }
  static void add_class(bitset<256>& bytes, string_view name, bool negated) {
    for (int c = 0; c < 256; c++) if (is_in_class(name, c) != negated) bytes.set(c);
  }
  void add_range(bitset<256>& bytes, int low, int high) const {
    for (int c = low; c <= high; c++) bytes.set(c).set(folds_case && isalpha(c) ? c ^ 32 : c);
  }
  // Gives one character, or adds a class such as `\d` and gives -1.
  int character(bitset<256>& bytes) {
    if (!take("\\")) return take();
    int c = take();
    char name = tolower(c);
    if (strchr("dsw", name)) return add_class(bytes, string_view(&name, 1), isupper(c)), -1;
    if (c == 'x') return strtol(string{char(take()), char(take())}.c_str(), nullptr, 16);
    return c == 'n' ? '\n' : c == 'r' ? '\r' : c == 't' ? '\t' : c == 'f' ? '\f' : c == 'v' ? '\v' : c == 'b' ? '\b' : c == '0' ? 0 : c;
  }
  bitset<256> bracket() {
    bitset<256> bytes;
    bool negated = take("^");
    while (!take("]")) {
      if (take("[:")) {
        string_view name = rest.substr(0, rest.find(':'));
        add_class(bytes, name, false), take(name), take(":]");
      } else if (int low = character(bytes); low >= 0) add_range(bytes, low, !rest.starts_with("-]") && take("-") ? character(bytes) : low);
    }
    return negated ? ~bytes : bytes;
  }
  Steps group() {
    bool is_plain = take("?:"), looks = !is_plain && take("?="), shuns = !is_plain && !looks && take("?!");
    int slot = is_plain || looks || shuns ? -1 : 2 * ++groups;
    Steps steps = alternatives();
    if (!take(")")) throw regex_error();
    if (is_plain) return steps;
    steps.push_back({slot < 0 ? Step::accept : Step::save, slot + 1});
    steps.insert(steps.begin(), slot < 0 ? Step{Step::ahead, int(steps.size()) + 1, shuns} : Step{Step::save, slot});
    return steps;
  }
  Steps atom() {
    if (take("(")) return group();
    Step step{Step::among};
    if (take("^")) step.kind = Step::start;
    else if (take("$")) step.kind = Step::end;
    else if (take("\\b") || (step.second = take("\\B"))) step.kind = Step::boundary;
    else if (rest.size() > 1 && rest[0] == '\\' && rest[1] > '0' && rest[1] <= '9') step = {Step::again, (take(), 2 * number()), folds_case};
    else if (take("[")) step.bytes = bracket();
    else if (take(".")) step.bytes.set().reset('\n').reset('\r');
    else if (strchr("*+?", rest[0])) throw regex_error();
    else if (int c = character(step.bytes); c >= 0) add_range(step.bytes, c, c);
    return Steps(1, step);
  }
  Steps repeated(const Steps& part) {
    int fewest = 0, most = -1, length = part.size();
    if (take("{")) {
      most = fewest = number();
      if (take(",")) most = rest.starts_with('}') ? -1 : number();
      if (!take("}")) throw regex_error();
    } else if (take("+")) fewest = 1;
    else if (take("?")) most = 1;
    else if (!take("*")) return part;
    bool is_lazy = take("?");
    Steps steps;
    auto offer = [&](int past) { steps.push_back({Step::fork, is_lazy ? past : 1, is_lazy ? 1 : past}); };
    for (int i = 0; i < fewest; i++) append(steps, part);
    for (int left = most - fewest; left > 0; left--) offer(left * (length + 1)), append(steps, part);
    if (most >= 0) return steps;
    // A round that takes nothing ends the loop. The slots for that have negative numbers.
    offer(length + 4);
    steps.push_back({Step::save, -++loops});
    append(steps, part);
    steps.push_back({Step::moved, -loops});
    steps.push_back({Step::jump, -length - 3});
    return steps;
  }
  Steps alternatives() {
    Steps steps;
    while (!rest.empty() && rest[0] != '|' && rest[0] != ')') append(steps, repeated(atom()));
    if (!take("|")) return steps;
    Steps others = alternatives();
    steps.push_back({Step::jump, int(others.size()) + 1});
    steps.insert(steps.begin(), Step{Step::fork, 1, int(steps.size()) + 1});
    return append(steps, others), steps;
  }

 public:
  int groups = 0, loops = 0;
  Steps program;
  __regex_compiler(string_view pattern, bool ignores_case) : rest(pattern), folds_case(ignores_case) {
    program = alternatives();
    if (!rest.empty()) throw regex_error();
    program.push_back({Step::accept, 1});
  }
};

struct regex {
  static constexpr int icase = 1, optimize = 4, ECMAScript = 16;
  __regex_compiler compiled;
  // Another grammar's flag is not declared, and so makes the pattern unknown.
  explicit regex(string_view pattern, int flags = ECMAScript) : compiled(pattern, flags & icase) {}
  unsigned mark_count() const { return compiled.groups; }
};

struct sub_match : pair<const char*, const char*> {
  bool matched = false;
  ptrdiff_t length() const { return matched ? second - first : 0; }
  string str() const { return string(first, size_t(length())); }
  operator string() const { return str(); }
  bool operator==(const string& text) const { return str() == text; }
  bool operator!=(const string& text) const { return str() != text; }
};
ostream& operator<<(ostream& out, const sub_match& part) { return out << part.str(); }

struct smatch {
  vector<sub_match> parts;
  sub_match before, after, missing;
  const char* origin = nullptr;
  size_t size() const { return parts.size(); }
  bool empty() const { return parts.empty(); }
  const sub_match* begin() const { return parts.begin(); }
  const sub_match* end() const { return parts.end(); }
  const sub_match& operator[](size_t i) const { return i < size() ? parts[i] : missing; }
  const sub_match& prefix() const { return before; }
  const sub_match& suffix() const { return after; }
  string str(size_t i = 0) const { return (*this)[i].str(); }
  ptrdiff_t length(size_t i = 0) const { return (*this)[i].length(); }
  ptrdiff_t position(size_t i = 0) const { return (*this)[i].first - origin; }
  string format(string_view pattern) const {
    string text;
    for (size_t i = 0; i < pattern.size(); i++) {
      char next = pattern[i] == '$' && i + 1 < pattern.size() ? pattern[i + 1] : 0;
      if (next == 0 || !(isdigit(next) || strchr("$&`'", next))) text += pattern[i];
      else if (i++, isdigit(next)) text += str(i + 1 < pattern.size() && isdigit(pattern[i + 1]) ? 10 * (next - '0') + pattern[++i] - '0' : next - '0');
      else text += next == '$' ? string("$") : next == '&' ? str() : next == '`' ? before.str() : after.str();
    }
    return text;
  }
};
using cmatch = smatch;
using ssub_match = sub_match;
using csub_match = sub_match;

struct __regex_matcher {
  using Step = __regex_step;
  const __regex_compiler& compiled;
  const char *first, *last;
  bool is_whole = false;
  // A match may not end here. That is how an iterator gets past an empty one.
  const char* shunned = nullptr;
  vector<const char*> slots = {};

  const char*& slot(int number) { return slots[number + compiled.loops]; }
  bool is_word(const char* at) const { return at >= first && at < last && (isalnum(*at) || *at == '_'); }
  bool takes_again(const Step& step, const char*& at) {
    size_t length = slot(step.first + 1) ? slot(step.first + 1) - slot(step.first) : 0;
    if (length > last - at || (step.second ? strncasecmp : strncmp)(at, slot(step.first), length) != 0) return false;
    return at += length, true;
  }
  bool run(const Step* step, const char* at) {
    // A way that is yet to be tried, or without a step, a slot to restore on the way back.
    struct Choice { const Step* step; int slot; const char* at; };
    vector<Choice> choices;
    for (;;) {
      bool holds = true;
      int distance = 1;
      switch (step->kind) {
        case Step::among: holds = at != last && step->bytes.test((unsigned char)*at++); break;
        case Step::fork: choices.push_back({step + step->second, 0, at}); [[fallthrough]];
        case Step::jump: distance = step->first; break;
        case Step::save: choices.push_back({nullptr, step->first, std::exchange(slot(step->first), at)}); break;
        case Step::moved: distance = slot(step->first) == at ? 2 : 1; break;
        case Step::start: holds = at == first; break;
        case Step::end: holds = at == last; break;
        case Step::boundary: holds = (is_word(at - 1) != is_word(at)) != step->second; break;
        case Step::again: holds = takes_again(*step, at); break;
        case Step::ahead: holds = run(step + 1, at) != step->second, distance = step->first; break;
        case Step::accept:
          holds = step->first == 0 || (at != shunned && (!is_whole || at == last));
          if (holds) return slot(1) = at, true;
      }
      for (step += distance; !holds; choices.pop_back()) {
        if (choices.empty()) return false;
        const Choice& choice = choices.back();
        if ((holds = choice.step)) step = choice.step, at = choice.at;
        else slot(choice.slot) = choice.at;
      }
    }
  }
  bool find(const char* from, smatch& found) {
    found.parts.clear();
    slots.assign(compiled.loops + 2 * compiled.groups + 2, nullptr);
    const char* start = from;
    for (; !run(compiled.program.begin(), start); start++) if (is_whole || start == last) return false;
    slot(0) = start;
    found.missing = {{last, last}, false};
    for (int i = 0; i <= compiled.groups; i++) found.parts.push_back(slot(2 * i + 1) ? sub_match{{slot(2 * i), slot(2 * i + 1)}, true} : found.missing);
    found.before = {{from, start}, from != start};
    found.after = {{slot(1), last}, slot(1) != last};
    found.origin = first;
    return true;
  }
};

bool regex_search(const char* first, const char* last, smatch& found, const regex& pattern) { return __regex_matcher{pattern.compiled, first, last}.find(first, found); }
bool regex_match(const char* first, const char* last, smatch& found, const regex& pattern) { return __regex_matcher{pattern.compiled, first, last, true}.find(first, found); }
bool regex_search(string_view text, smatch& found, const regex& pattern) { return regex_search(text.begin(), text.end(), found, pattern); }
bool regex_match(string_view text, smatch& found, const regex& pattern) { return regex_match(text.begin(), text.end(), found, pattern); }
bool regex_search(string_view text, const regex& pattern) { smatch found; return regex_search(text, found, pattern); }
bool regex_match(string_view text, const regex& pattern) { smatch found; return regex_match(text, found, pattern); }

struct sregex_iterator {
  using value_type = smatch;
  const char *first = nullptr, *last = nullptr;
  const regex* pattern = nullptr;
  smatch found;
  sregex_iterator() {}
  sregex_iterator(const char* from, const char* to, const regex& given) : first(from), last(to), pattern(&given) { regex_search(from, to, found, given); }
  const smatch& operator*() const { return found; }
  const smatch* operator->() const { return &found; }
  sregex_iterator& operator++() {
    const char* from = found[0].second;
    __regex_matcher{pattern->compiled, first, last, false, found.length() == 0 ? from : nullptr}.find(from, found);
    return *this;
  }
  sregex_iterator operator++(int) { sregex_iterator old = *this; ++*this; return old; }
  bool operator==(const sregex_iterator& other) const { return found.empty() || other.found.empty() ? found.empty() == other.found.empty() : found[0].first == other.found[0].first; }
};

// It gathers the tokens at once. -1 stands for the text between the matches.
struct sregex_token_iterator {
  using value_type = sub_match;
  vector<sub_match> tokens;
  size_t next = 0;
  sregex_token_iterator() {}
  sregex_token_iterator(const char* first, const char* last, const regex& pattern, int wanted = 0) : sregex_token_iterator(first, last, pattern, {wanted}) {}
  sregex_token_iterator(const char* first, const char* last, const regex& pattern, initializer_list<int> wanted) {
    sub_match tail{{first, last}, true};
    for (sregex_iterator match(first, last, pattern); !match->empty(); tail = match++->suffix())
      for (int index : wanted) tokens.push_back(index < 0 ? match->prefix() : (*match)[index]);
    if (tail.matched && std::count(wanted.begin(), wanted.end(), -1)) tokens.push_back(tail);
  }
  const sub_match& operator*() const { return tokens[next]; }
  const sub_match* operator->() const { return &tokens[next]; }
  sregex_token_iterator& operator++() { return next++, *this; }
  sregex_token_iterator operator++(int) { sregex_token_iterator old = *this; next++; return old; }
  bool operator==(const sregex_token_iterator& other) const { return tokens.size() - next == other.tokens.size() - other.next; }
};
using cregex_iterator = sregex_iterator;
using cregex_token_iterator = sregex_token_iterator;

string regex_replace(string_view text, const regex& pattern, string_view replacement) {
  string result;
  const char* tail = text.begin();
  for (sregex_iterator match(text.begin(), text.end(), pattern); !match->empty(); ++match) {
    result += match->prefix().str() + match->format(replacement);
    tail = match->suffix().first;
  }
  return result += string_view(tail, text.end());
}

}  // namespace std
