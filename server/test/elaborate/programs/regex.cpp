#include "cases.hpp"
using namespace std;

long Hash(const string& text) { return accumulate(text.begin(), text.end(), 0ul, [](unsigned long sum, char c) { return sum * 31 + c; }); }

CASE(searches) {
  const pair<string, string> tries[] = {
    {R"(^\s*(\w+)\s*=\s*([-+]?\d*\.?\d+)(?:e(\d))?)", " gain = -.25 # x"}, {"(a|ab)(c|bcd)(d*)", "abcd"}, {"<(.+?)>", "<a><b>"},
    {R"((\w)\1{2,3}\b)", "aab cccc"}, {"[^[:space:],]+(?=,)", "x y,z"}, {"a(?!b).", "abac"}, {"(a*)*b|$", "aac"}, {R"([\x41-C\]-]{2})", "D]-"},
  };
  for (const auto& [pattern, text] : tries) {
    smatch found;
    SEE(regex_search(text, found, regex(pattern)) + 2 * regex_match(text, regex(pattern)));
    for (size_t i = 0; i < found.size(); i++) SEE(Hash(found[i]) + found.position(i) + found[i].matched);
  }
  SEE(regex_match("0XfF", regex("0x[a-f]+", regex::icase)));
  try { regex("(a"); } catch (const regex_error&) { SEE(1); }
}

CASE(walks) {
  string text = "w=12, h=34;";
  regex setting(R"((\w)=(\d+))"), separator("[,;] *");
  for (sregex_iterator match(text.begin(), text.end(), setting), end; match != end; ++match) SEE(stoi((*match)[2]) + match->position());
  for (const string& field : vector<string>(sregex_token_iterator(text.begin(), text.end(), separator, -1), {})) SEE(Hash(field));
  SEE(Hash(regex_replace(text, setting, "$2:$1$$")) + Hash(regex_replace(text, regex("\\d*"), "_")));
}
