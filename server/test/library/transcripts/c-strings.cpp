#include "say.hpp"

void Bytes() {
  unsigned words[3] = {0x11223344, 0x55667788, 0x99aabbcc}, copy[3] = {};
  memcpy(copy, words, 6);
  float real;
  memcpy(&real, words, 4);
  SAY(copy[0], copy[1], copy[2], real);
  memset(copy, 0x7f, 9);
  memmove((char*)words + 1, words, 10);
  SAY(copy[1], copy[2], words[0], words[2], memcmp(words, copy, 12) < 0, memcmp(words, words, 12));
  int* block = (int*)malloc(2 * sizeof(int));
  block[1] = 7;
  block = (int*)realloc(block, 400);
  block[99] = 1;
  SAY(block[1] + block[99]);
  int total = 0;
  for (int c = -1; c < 256; c++) total = total * 31 % 1000003 + isalpha(c) + !isdigit(c) + isspace(c) + ispunct(c) + isxdigit(c) + isalnum(c) + isprint(c) + iscntrl(c) + isupper(c) + islower(c) + toupper(c);
  SAY(total);
}

void Text() {
  char line[40] = " a,,bc; d";
  SAY(strspn(line, " a"), strcspn(line, ";"), strrchr(line, ',') - line, strstr(line, "bc") - line, strpbrk(line, ";c") - line);
  for (char* word = strtok(line, " ,;"); word; word = strtok(nullptr, " ,;")) SAY(word);
  strncpy(line, "xy", 6);
  SAY(std::string_view(line, 7), strncat(strcat(line, "z"), "1234", 2), strndup("hello", 4), strncasecmp("aBc", "AbD", 2), strcmp("a", "b") < 0);
}

void Numbers() {
  const char* texts[] = {"42", " -17x", "+0x1F", "0x", "017", "", "-", "9223372036854775808", "-9223372036854775809", "18446744073709551616",
    "1e", "1e+5", ".5", ".", "1.e-2z", "0x1.8p3", "inf", "-Infinity", "nan(1)x", "1e400", "1e-400", "4.9e-324", "1e39", "1e-40",
    "16777217", "1.00000005960464477539062500000001", "1.7976931348623158e308", "-0"};
  for (const char* text : texts) {
    char* end;
    SAY(text, errno = 0, strtol(text, &end, 0), end - text, errno, errno = 0, strtoul(text, &end, 16), end - text, errno, atoi(text));
    SAY(errno = 0, strtod(text, &end), end - text, errno, errno = 0, strtof(text, &end), errno);
    int integer = 5, used = -1;
    unsigned char byte = 5;
    float real = 5;
    SAY(sscanf(text, "%i%n", &integer, &used), integer, used, sscanf(text, "%hhx", &byte), byte, sscanf(text, "%f%n", &real, &used), real, used);
    const char* last = text + strlen(text);
    auto whole = std::from_chars(text, last, integer);
    SAY(integer, whole.ptr - text, int(whole.ec));
    whole = std::from_chars(text, last, real);
    SAY(real, whole.ptr - text, int(whole.ec));
  }
  char name[16], rest[16], letter;
  long big;
  double real;
  short small;
  SAY(sscanf("key = 12,3.5 % x  ab-c]d", "%15[^ =] = %ld,%lf %% %c %*c%[]a-c-]", name, &big, &real, &letter, rest), name, big, real, letter, rest);
  SAY(sscanf("123456 word", "%2hd%3ld %s", &small, &big, name), small, big, name, sscanf("  ", "%s", name), sscanf("7", "%ld %ld", &big, &big));
}

void Formats() {
  char text[400];
  SAY(sprintf(text, "%d|%5d|%-5d|%05d|%+d|% d|%.3d|%u|%hhd|%lx|%#o|%#X|%%|%c", 1, -2, 3, -4, 5, 6, 7, -8, 300, -1l, 8, 255, 'z'), text);
  SAY(sprintf(text, "%s|%6s|%-6s|%.2s|%*d|%-*.*f|%zu", "a", "b", "c", "def", -4, 5, 8, 2, 3.14159, sizeof text), text);
  SAY(snprintf(text, 6, "%s-%d", "abcd", 1234), text, snprintf(nullptr, 0, "%d", 1000), sprintf(text, "plain"), text);
  for (double real : {0.0, -0.0, 0.5, 2.5, 0.125, 1e-5, 999999.25, 123456789.0, 0.1, 1e22, 1e23, 5e-324, 9.9999999e-5, -1.0 / 0.0}) {
    SAY(sprintf(text, "%f %.0f %.2f %e %.0E %g %#g %.17g %a %.1a %010.2f", real, real, real, real, real, real, real, real, real, real, real), text);
    SAY(std::string(text, std::to_chars(text, text + 400, real).ptr), std::string(text, std::to_chars(text, text + 400, float(real)).ptr));
    SAY(std::string(text, std::to_chars(text, text + 400, real, std::chars_format::general).ptr), std::to_string(real));
  }
  SAY(std::string(text, std::to_chars(text, text + 9, -255, 16).ptr), int(std::to_chars(text, text + 2, 100).ec), std::to_string(~0ul), std::to_string(-5));
}

void Options(std::vector<const char*> words) {
  option known[] = {{"size", required_argument, nullptr, 'n'}, {"silent", no_argument, nullptr, 'q'}, {}};
  optind = opterr = 0;
  for (int letter; (letter = getopt_long(words.size(), (char**)words.data(), "abn:o::", known, nullptr)) != -1;) SAY(letter, optarg ? optarg : "");
  for (int i = optind; i < int(words.size()); i++) SAY(i, words[i]);
}

void Run() {
  Bytes();
  Text();
  Numbers();
  Formats();
  Options({"program", "one", "-ab", "two", "-n", "5", "-n6", "--size=7", "--siz", "8", "--si", "-x", "-o", "-oy", "--", "-a"});
  Options({"program", "-a", "file", "-n"});
}
