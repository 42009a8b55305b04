// `getopt` and `getopt_long`, which move the operands behind the options as glibc's do.
namespace __c {

char* optarg = nullptr;
int optind = 1, opterr = 1, optopt = '?';

struct option { const char* name; int has_arg; int* flag; int val; };
constexpr int no_argument = 0, required_argument = 1, optional_argument = 2;

struct __option_reader {
  // What is left of a group such as `-abc`.
  char* group = nullptr;
  // The operands that were passed lie from `first_operand` to `operands_end`, and the options since then follow them.
  int first_operand = 1, operands_end = 1;

  static bool is_option(const char* argument) { return argument[0] == '-' && argument[1] != 0; }

  void move_operands(char** arguments) {
    if (operands_end > optind) first_operand = operands_end = optind;
    for (; operands_end < optind; operands_end++) {
      char* passed = arguments[operands_end];
      for (int i = operands_end; i > first_operand; i--) arguments[i] = arguments[i - 1];
      arguments[first_operand++] = passed;
    }
  }

  // Leaves `optind` at the next option, or else at the first operand.
  bool find_option(int count, char** arguments, bool permutes) {
    move_operands(arguments);
    while (permutes && optind < count && !is_option(arguments[optind])) operands_end = ++optind;
    bool found = optind < count && is_option(arguments[optind]);
    if (found && strcmp(arguments[optind], "--") != 0) return true;
    optind += found;
    move_operands(arguments);
    optind = operands_end = first_operand;
    return false;
  }

  int short_option(int count, char** arguments, const char* letters, int lacking) {
    char letter = *group++;
    const char* known = letter == ':' ? nullptr : strchr(letters, letter);
    bool takes_value = known && known[1] == ':';
    if (takes_value && *group != 0) optarg = group;
    if (takes_value || *group == 0) {
      group = nullptr;
      optind++;
    }
    bool needs_value = takes_value && !optarg && known[2] != ':';
    if (needs_value && optind < count) optarg = arguments[optind++];
    if (known && (!needs_value || optarg)) return letter;
    optopt = letter;
    return known ? lacking : '?';
  }

  // A name may be cut short, if no other starts so.
  int long_option(int count, char** arguments, const option* options, int* index, int lacking) {
    char* given = arguments[optind++] + 2;
    size_t length = strcspn(given, "=");
    const option* chosen = nullptr;
    bool ambiguous = false;
    for (const option* each = options; each->name; each++) {
      if (strncmp(given, each->name, length) != 0) continue;
      bool exact = each->name[length] == 0;
      ambiguous = !exact && (ambiguous || (chosen && (chosen->has_arg != each->has_arg || chosen->flag != each->flag || chosen->val != each->val)));
      if (exact || !chosen) chosen = each;
      if (exact) break;
    }
    if (!chosen || ambiguous) return optopt = 0, '?';
    if (given[length] == '=' && chosen->has_arg == no_argument) return optopt = chosen->val, '?';
    if (given[length] == '=') optarg = given + length + 1;
    else if (chosen->has_arg == required_argument && optind == count) return optopt = chosen->val, lacking;
    else if (chosen->has_arg == required_argument) optarg = arguments[optind++];
    if (index) *index = chosen - options;
    if (chosen->flag) *chosen->flag = chosen->val;
    return chosen->flag ? 0 : chosen->val;
  }
} __options_read;

int getopt_long(int count, char* const* given, const char* letters, const option* options, int* index) {
  char** arguments = (char**)given;
  if (optind == 0) {
    optind = 1;
    __options_read = __option_reader();
  }
  optarg = nullptr;
  char order = *letters == '+' || *letters == '-' ? *letters++ : 0;
  int lacking = *letters == ':' ? ':' : '?';
  if (!__options_read.group) {
    if (order == '-' && optind < count && !__option_reader::is_option(arguments[optind])) return optarg = arguments[optind++], 1;
    if (!__options_read.find_option(count, arguments, order == 0)) return -1;
    if (options && arguments[optind][1] == '-') return __options_read.long_option(count, arguments, options, index, lacking);
    __options_read.group = arguments[optind] + 1;
  }
  return __options_read.short_option(count, arguments, letters, lacking);
}

int getopt(int count, char* const* arguments, const char* letters) { return getopt_long(count, arguments, letters, nullptr, nullptr); }

}  // namespace __c
