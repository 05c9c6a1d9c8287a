#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/io/detail/report/remarks.hpp"
#include "timon/io/detail/text/escape.hpp"

namespace timon::detail {

inline constexpr std::string_view report_style = R"(
:root{color-scheme:light dark;--ink:#1c2330;--soft:#5d6779;--rule:#d9dee7;--paper:#fff;
--bad:#c0262d;--good:#1a7f45;--mark:#2458c5;--other:#0e8a7d;--warn:#9a6700;--band:#f5b83d44}
@media(prefers-color-scheme:dark){:root{--ink:#e4e8f0;--soft:#9aa5b8;--rule:#353d4c;
--paper:#161a22;--bad:#ff7b7b;--good:#5fd08c;--mark:#7fabff;--other:#4fd1c0;--warn:#e3b341;--band:#f5b83d33}}
body{font:15px/1.45 system-ui,sans-serif;color:var(--ink);background:var(--paper);
max-width:62rem;margin:2rem auto;padding:0 1rem;overflow-wrap:break-word}
h1{font-size:1.5rem;margin:0}h2{font-size:1.15rem;margin:2.4rem 0 .1rem}p{margin:.4rem 0 .7rem}a{color:inherit}
table{border-collapse:collapse;width:100%;margin-top:1.4rem}
th,td{text-align:left;vertical-align:top;padding:.45rem .7rem;border-bottom:1px solid var(--rule)}
th,code,.soft{color:var(--soft);font-size:.85rem}code{display:block;overflow-wrap:anywhere}
th:first-child{width:34%}td:nth-child(2),.count{white-space:nowrap}
.count{text-align:right;font-variant-numeric:tabular-nums}
.violated,.outside-assumption{color:var(--bad);font-weight:600}
.untested{color:var(--warn);font-weight:600}
.satisfied{color:var(--good);font-weight:600}
figure{margin:0 0 1rem;padding:.7rem 1rem 0;border:1px solid var(--rule);border-radius:8px;
break-inside:avoid}
svg{width:100%;font-size:13px}text{fill:var(--soft);text-anchor:middle}path{fill:none}
text.name,text.value{text-anchor:end}text.name{fill:var(--ink)}text.value,text.count{font-size:11px}
text.unit,text.threshold{text-anchor:start}text.verdict,text.threshold,.late{fill:var(--bad)}
.rule{stroke:var(--rule)}.axis,path.end{stroke:var(--soft)}.window{fill:var(--band)}
path.verdict,path.end{stroke-width:2;stroke-dasharray:5 3}path.verdict{stroke:var(--bad)}
path.threshold{stroke:var(--bad);stroke-dasharray:2 3}.bar{fill:var(--mark)}
.holds,.partly,.between,.dots{stroke:var(--mark);stroke-width:12}.partly{opacity:.65}
.between{stroke-width:10;opacity:.25}.dots{stroke-width:10;stroke-linecap:round}
.cited{fill:none;stroke:var(--ink);stroke-width:1.5;rx:8px}
.first{color:var(--mark)}.second{color:var(--other)}text.first,text.second{fill:currentColor}
path.curve{stroke:currentColor;stroke-width:1.3;stroke-linejoin:round;fill:currentColor;fill-opacity:.25}
.samples{stroke:currentColor;stroke-width:5;stroke-linecap:round}
)";

inline std::string verdict_html(Verdict verdict) {
  return concat({R"(<span class=")", describe(verdict), R"(">)", describe(verdict), "</span>"});
}

inline std::string verdict_html(const Standing& standing) {
  if (!is_vacuous(standing)) return verdict_html(standing.verdict);
  return concat({R"(<span class="untested">)", xml_text(vacuity_text(standing)), "</span>"});
}

inline std::string formula_html(const Standing& standing, std::size_t length) {
  return concat({"<code>",
                 xml_text(excerpt(PropertyAccess::compiled(standing.property).formula, length)),
                 "</code>"});
}

inline std::string row_html(const Standing& standing, const Remarks& remarks,
                            std::string_view anchor) {
  std::string name = xml_text(standing.name);
  if (!anchor.empty()) name = concat({R"(<a href="#)", anchor, R"(">)", name, "</a>"});
  const bool is_counted = standing.coverage && standing.coverage->triggers;
  return concat({"<tr><td>", name, formula_html(standing, 200), "<td>", verdict_html(standing),
                 R"(<td class="count">)", digits(standing.violations), R"(<td class="count">)",
                 is_counted ? digits(*standing.coverage->triggers) : "", R"(<td class="count">)",
                 xml_text(remarks.closest), "<td>",
                 remarks.findings.empty() ? "" : xml_text(excerpt(remarks.findings[0].text(), 400)),
                 "\n"});
}

inline std::string coverage_html(const Standing& standing, const Remarks& remarks) {
  if (!standing.coverage) return {};
  const Coverage& coverage = *standing.coverage;
  std::string text;
  if (coverage.triggers)
    text = *coverage.triggers == 0
               ? "It was never triggered."
               : concat({"It was triggered ", counted(*coverage.triggers, "time"), "."});
  if (!remarks.closest.empty())
    join(text, " ", concat({"The closest reply had ", remarks.closest, " to spare."}));
  if (!coverage.unseen.empty())
    join(text, " ", concat({"Never true: ", excerpt(joined(coverage.unseen, ", "), 400), "."}));
  return concat({"<p>", xml_text(text), "</p>"});
}

/// Empty if it has no picture.
inline std::string figures_html(const Standing& standing, const Remarks& remarks) {
  std::string figures;
  const auto add = [&](std::string_view headline, std::string_view more, std::string_view picture) {
    if (!picture.empty())
      figures += concat({"<figure><figcaption><b>", xml_text(headline), "</b><br>", xml_text(more),
                         "</figcaption>", picture, "</figure>\n"});
  };
  std::uint64_t shown = 0;
  for (const Remark& remark : remarks.findings) {
    shown += remark.is_violation && !remark.picture.empty() ? 1U : 0U;
    add(remark.headline, remark.reason, remark.picture);
  }
  if (shown != 0 && shown < standing.violations)
    figures += concat({R"(<p class="soft">Not shown: )",
                       counted(standing.violations - shown, "later violation"), ".</p>\n"});
  add("The whole run", "", remarks.overview);
  add("Delays of the replies", "", remarks.histogram);
  return figures;
}

/// `remarks` has an element for each of `standings`. Violated requirements come first, and then
/// those that were not tested.
inline std::string html_page(std::string_view title, Verdict verdict, std::uint64_t inputs,
                             std::span<const Standing> standings,
                             std::span<const Remarks> remarks) {
  std::string rows[3];
  std::string sections[3];
  for (std::size_t k = 0; k < standings.size(); ++k) {
    const Standing& standing = standings[k];
    const std::size_t rank = standing.violations != 0 ? 0 : is_vacuous(standing) ? 1 : 2;
    const std::string figures = figures_html(standing, remarks[k]);
    const Text anchor = figures.empty() ? Text{} : concat({"r", digits(k)});
    rows[rank] += row_html(standing, remarks[k], anchor);
    if (figures.empty()) continue;
    sections[rank] += concat({R"(<h2 id=")", anchor, R"(">)", xml_text(standing.name), ": ",
                              verdict_html(standing), "</h2>", formula_html(standing, 1000),
                              coverage_html(standing, remarks[k]), figures});
  }
  constexpr std::string_view legend =
      "<p class=\"soft\">A lane shows where its condition holds: a dot is one event, a pale band "
      "joins events in a row, and a paler bar "
      "marks a stretch in which it holds only at times. A ring marks an event behind the finding, "
      "the shaded band the obligation's window, "
      "and the dashed line the instant at which a violation became certain. A curve that has many "
      "values in one pixel covers them all.</p>\n";
  const Text figures = concat({sections[0], sections[1], sections[2]});
  const Text heading =
      concat({"<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" "
              "content=\"width=device-width\"><title>",
              xml_text(title), "</title>\n<style>", report_style, "</style>\n<h1>", xml_text(title),
              ": ", verdict_html(verdict), "</h1>\n"});
  return concat({heading, "<div>", counted(inputs, "input"), "; ",
                 counted(standings.size(), "requirement"), ": ", tally_text(standings),
                 "</div>\n<table><tr><th>Requirement<th>Verdict<th class=\"count\">Violations<th "
                 "class=\"count\">Triggers<th class=\"count\">To spare<th>First finding\n",
                 rows[0], rows[1], rows[2], "</table>\n", figures, figures.empty() ? "" : legend,
                 "</html>\n"});
}

}  // namespace timon::detail
