#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "timon/io/detail/report/remarks.hpp"
#include "timon/io/detail/text/escape.hpp"

namespace timon::detail {

inline bool is_untested(const Standing& standing) {
  return is_vacuous(standing) ||
         (standing.verdict == Verdict::inconclusive && standing.inputs == 0);
}

inline std::string test_case_xml(std::string_view title, const Standing& standing,
                                 const Remarks& remarks) {
  const std::string start = concat({R"(    <testcase classname=")", xml_text(title), R"(" name=")",
                                    xml_text(standing.name), "\">\n      <"});
  if (is_untested(standing)) {
    return concat({start, "skipped message=\"",
                   is_vacuous(standing) ? xml_text(vacuity_text(standing)) : "no input",
                   "\"/>\n    </testcase>\n"});
  }
  std::string lines;
  for (const Remark& remark : remarks.findings) lines += xml_text(remark.text()) + "\n";
  if (standing.violations > 1) lines += counted(standing.violations, "violation") + " in all\n";
  if (lines.empty()) lines = describe(standing.verdict);
  const std::string_view tag = standing.verdict == Verdict::violated             ? "failure"
                               : standing.verdict == Verdict::outside_assumption ? "error"
                                                                                 : "system-out";
  const std::string facts =
      concat({R"( type=")", describe(standing.verdict), R"(" message=")",
              remarks.findings.empty() ? "" : xml_text(remarks.findings[0].text()), "\""});
  return concat({start, tag, tag == "system-out" ? "" : facts, ">", lines, "</", tag,
                 ">\n    </testcase>\n"});
}

inline std::string junit_page(std::string_view title, std::span<const Standing> standings,
                              std::span<const Remarks> remarks) {
  const auto skipped = static_cast<std::uint64_t>(std::ranges::count_if(standings, is_untested));
  std::string page =
      concat({"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"",
              xml_text(title), R"(" tests=")", digits(standings.size()), R"(" failures=")",
              digits(count_with(standings, Verdict::violated)), R"(" errors=")",
              digits(count_with(standings, Verdict::outside_assumption)),
              skipped == 0 ? Text{} : concat({R"(" skipped=")", digits(skipped)}), "\">\n"});
  for (std::size_t k = 0; k < standings.size(); ++k) {
    page += test_case_xml(title, standings[k], remarks[k]);
  }
  return page + "  </testsuite>\n</testsuites>\n";
}

}  // namespace timon::detail
