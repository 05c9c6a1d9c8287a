#include <string>
#include <vector>

#include "check/checking.hpp"

// What a result says about obligations that are open, and requirements that were not tested.
namespace check_untested_test {

using checking::checked;
using checking::Checked;
using checking::has;
using timon::CheckOptions;
using timon::Missing;
using timon::Verdict;

bool is_open(const std::string& formula, const std::string& trace, CheckOptions options = {}) {
  options.obligations = true;
  const Checked result = checked(formula, "t.trace", trace, options);
  CHECK(result.open.empty() == !*result.is_open);
  return *result.is_open;
}

TEST_CASE("a standing G is no obligation, but what its events demand is") {
  CHECK_FALSE(is_open("G !a && !F b", "@0 c"));
  CHECK_FALSE(is_open("G F a", "@0 c @1 a"));
  CHECK(is_open("G F a", "@0 a @1 c"));
  CHECK(is_open("G (a -> G !b)", "@0 a @1000"));
  CHECK(is_open("G[0,60] a", "@0 a @30 a"));
  CHECK(is_open("G (a -> G[0,5] !b)", "@0 a @5"));
  CHECK_FALSE(is_open("G (a -> G[0,5] !b)", "@0 a @5", {.finish = true}));
  CHECK_FALSE(checked("G F a", "t.trace", "@0 c").is_open.has_value());
}

TEST_CASE("a restart forgets what was open, but not the event that revealed the violation") {
  const std::string response = "G (a -> F[0,30] b)";
  CHECK_FALSE(is_open(response, "@0 a @10 a @35", {.keep_going = true}));
  CHECK(is_open(response, "@0 a @10 a @35 a", {.keep_going = true}));
  const CheckOptions held{.semantics = timon::Semantics::held, .keep_going = true};
  CHECK(is_open(response, "@0 a @40", held));
  CHECK_FALSE(is_open(response, "@0 a @10 - @35", held));
}

TEST_CASE("a value that uncertain stamps leave unknown is open only until its time is over") {
  CHECK(is_open("G (a -> F[0,30] b)", "@0 a @[25,35] b"));
  CHECK_FALSE(is_open("G (a -> F[0,30] b)", "@0 a @[25,35] b @36"));
  CHECK_FALSE(is_open("G (a -> F[0,30] b && F c)", "@0 a @[25,35] b c @36"));
  CHECK(is_open("G (a -> F[0,30] b)", "@[0,10] a @35"));
  CHECK(is_open("G (a -> F[0,30] b)", "@10 a @42", {.jitter = "5"}));
}

TEST_CASE("an obligation without a deadline takes no memory while it waits") {
  std::string trace = "@0 a\n";
  for (int k = 1; k < 150'000; ++k)
    trace += "@" + std::to_string(k) + (k % 2 == 0 ? " c\n" : " -\n");
  const CheckOptions options{.obligations = true, .max_pending = 1};
  const Checked waiting = checked("G (a -> F b)", "t.trace", trace, options);
  CHECK((waiting.is_open == true && waiting.warnings.empty()));
  const Checked answered = checked("G (a -> F b)", "t.trace", trace + "@150000 b", options);
  CHECK((answered.is_open == false && answered.warnings.empty()));
}

TEST_CASE("one open obligation is found among any number of keys") {
  std::string trace = "time,id,a,b,d\n0,first,1,0,0\n";
  for (int k = 1; k < 3000; ++k) trace += std::to_string(k) + ",k" + std::to_string(k) + ",0,1,0\n";
  const CheckOptions options{.trace = {.key_column = "id"}, .obligations = true};
  for (const char* const formula : {"G (a -> F d) && G (d -> O[0,5000] b)", "G (a -> !G !d)"}) {
    const Checked result = checked(formula, "t.csv", trace, options);
    REQUIRE((result.is_open == true && result.open.size() == 1));
    CHECK(checked(formula, "t.csv", trace + "3000,first,0,1,1\n", options).is_open == false);
  }
  // What a key has seen long ago still makes its demands.
  CHECK(checked("G (d && O a -> !G !b)", "t.csv", trace + "3000,first,0,0,1\n", options).is_open ==
        true);
}

TEST_CASE("a piece that was checked without obligations is said to be summarised") {
  const std::string response = "G (a -> F[0,30] b)";
  const Checked first = checked(response, "t.trace", "@0 a", {.save = true});
  const Checked second = checked(response, "t.trace", "@5 c",
                                 {.obligations = true, .resume = {{"state", *first.saved}}});
  CHECK((second.is_open == true && second.warns("summary of the events")));
}

TEST_CASE("a requirement that never starts is vacuous, and hides nothing of another") {
  const std::string spec = "low: G p < 5\nnever: G q < 5\nlate: G r < 5\n";
  const CheckOptions hold{.trace = {.missing = Missing::hold}, .junit = true};
  const Checked result = checked(spec, "t.csv", "time,p,q,r\n0,,,\n1,1,,\n2,9,,1\n", hold);
  CHECK((result.verdict == Verdict::violated && result.inputs == 2 && result.is_vacuous));
  CHECK(result.requirements[1].without_value == std::vector<std::string>{"q"});
  CHECK((result.requirements[1].is_vacuous && !result.requirements[2].is_vacuous));
  CHECK(result.warns("t.csv:4: warning: 'late' starts here"));
  CHECK(result.warns("'never' was not tested, as q never had a value"));
  CHECK(has(result.junit, R"(<skipped message="no value of q"/>)"));
  CHECK(has(to_json(result), R"("without_value": ["q"])"));

  const Checked alone = checked("G mode != \"off\"", "t.csv", "time,mode\n0,\n1,\n", hold);
  CHECK((alone.inputs == 0 && alone.is_vacuous && alone.warns("mode never had a value")));
}

TEST_CASE("with keys, a requirement starts for each key by itself") {
  const CheckOptions options{.trace = {.key_column = "id", .missing = Missing::hold}};
  const std::string spec = "low: G p < 5\nhigh: q > 5\n";
  const std::string trace = "time,id,p,q\n0,x,1,7\n1,y,1,\n2,x,2,\n3,y,,8\n";
  CHECK(checked(spec, "t.csv", trace, options).verdict == Verdict::inconclusive);
  const Checked result = checked(spec, "t.csv", trace + "4,z,9,\n", options);
  CHECK((result.findings.size() == 1 && result.findings[0].key == "z" && !result.is_vacuous));
}

TEST_CASE("a signal that is only ever a gap makes its requirement vacuous, over all pieces") {
  CheckOptions options{.trace = {.missing = Missing::assume_false}};
  const std::string gaps = "time,x\n5,\n6,\n";
  for (const char* const formula : {"G !(x > 5)", "G !(x + 1 > 5)", "G x != \"a\"", "!(x > 5)"})
    CHECK(checked(formula, "t.csv", gaps, options).is_vacuous);
  CHECK_FALSE(checked("G !(x > 5)", "t.csv", gaps + "7,1\n", options).is_vacuous);

  options.save = true;
  for (const bool had_value : {false, true}) {
    options.resume.reset();
    const Checked first =
        checked("G !(x > 5)", "t.csv", had_value ? "t,x\n0,1\n" : "t,x\n0,\n", options);
    options.resume = {"state", *first.saved};
    CHECK(checked("G !(x > 5)", "t.csv", gaps, options).is_vacuous == !had_value);
  }
}

TEST_CASE("a proposition that is only ever a gap is vacuous, but a label that is absent is false") {
  for (const Missing missing : {Missing::hold, Missing::assume_false}) {
    const auto is_vacuous = [&](const char* name, const char* trace) {
      return checked("G !a", name, trace, {.trace = {.missing = missing}}).is_vacuous;
    };
    CHECK(is_vacuous("t.csv", "time,a\n0,\n1,\n"));
    CHECK(is_vacuous("t.csv", "time,event,a\n0,b,\n"));
    CHECK(is_vacuous("t.jsonl", "{\"time\":0,\"b\":true}\n{\"time\":1}\n"));
    const std::string dump = "$var wire 1 ! a $end $enddefinitions $end #0 x! #5 ";
    CHECK(is_vacuous("t.vcd", (dump + "x!\n").c_str()));
    CHECK_FALSE(is_vacuous("t.vcd", (dump + "0!\n").c_str()));
    CHECK_FALSE(is_vacuous("t.csv", "time,a\n0,\n1,\n2,0\n3,\n"));
    CHECK_FALSE(is_vacuous("t.csv", "time,event\n0,b\n1,\n"));
    CHECK_FALSE(is_vacuous("t.jsonl", "{\"time\":0}\n{\"time\":1,\"event\":\"b\"}\n"));
    CHECK_FALSE(is_vacuous("t.trace", "@0 b @1 -"));
  }
}

TEST_CASE("triggers are counted over all pieces, whatever the condition and the semantics") {
  for (const auto semantics : {timon::Semantics::events, timon::Semantics::held}) {
    for (const char* const formula : {"G (G[0,5] a -> F[0,99] b)", "G (a -> F[0,99] b)"}) {
      for (const char* const first : {"@0 - @3 -", "@0 a @3 a", "@0 a @6 a @7 -"}) {
        for (const char* const second : {"@8 - @20 -", "@8 a @9 - @20 -", "@8 a @20 -"}) {
          CAPTURE(semantics, formula, first, second);
          const Checked whole = checked(formula, "t.trace", std::string{first} + " " + second,
                                        {.semantics = semantics});
          const Checked saved =
              checked(formula, "t.trace", first, {.semantics = semantics, .save = true});
          const Checked resumed =
              checked(formula, "t.trace", second,
                      {.semantics = semantics, .resume = {{"state", *saved.saved}}});
          REQUIRE(whole.requirements[0].triggers.has_value());
          CHECK(resumed.requirements[0].triggers == whole.requirements[0].triggers);
          CHECK(resumed.is_vacuous == whole.is_vacuous);
        }
      }
    }
  }
}

TEST_CASE("a count of triggers that is given up gets a warning") {
  std::string trace;
  for (int k = 0; k < 150'000; ++k) trace += "@" + std::to_string(k) + " -\n";
  const Checked result = checked("G (F a -> b)", "t.trace", trace, {.max_pending = 1});
  CHECK((!result.requirements[0].triggers && result.warns("may never have been triggered")));
}

TEST_CASE("triggers that look ahead are counted with held values too") {
  const CheckOptions held{.semantics = timon::Semantics::held};
  const std::string formula = "G (G[0,5] a -> F[0,99] b)";
  CHECK(checked(formula, "t.trace", "@0 a @3 - @20", held).requirements[0].triggers == 0U);
  CHECK(checked(formula, "t.trace", "@0 a @9 - @10 a @20", held).requirements[0].triggers == 2U);
}

TEST_CASE("likely slips in a spec get a warning") {
  CHECK(checked("G (TRUE -> b)", "t.trace", "@0 a").warns("'TRUE' is a proposition"));
  CHECK(checked("G (a -> False)", "t.trace", "@0 a").warns("lower case"));
  CHECK(checked("G (True -> b)", "t.trace", "@0 True b").warnings.empty());
  CHECK(has(checking::complaint("G (TRUE -> b)", "t.csv", "time,b\n0,1\n"), "lower case"));

  CHECK(checked("G (b -> O a)", "t.trace", "@0 a b", {.keep_going = true}).warns("episodes"));
  CHECK(checked("G (a -> F[0,1] b)", "t.trace", "@0 a b", {.keep_going = true}).warnings.empty());
}

}  // namespace check_untested_test
