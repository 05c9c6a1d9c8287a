#pragma once

#include "timon/io/detail/snapshot/coverage_section.hpp"
#include "timon/io/detail/snapshot/obligations_section.hpp"
#include "timon/io/detail/snapshot/suite_sections.hpp"

// The functions of timon/io/suite_snapshot.hpp.
namespace timon {

TIMON_IMPL Result<std::string> save_snapshot(const Suite& suite) {
  const detail::SuiteCore& core = detail::SuiteAccess::core(suite);
  if (core.context.options.by_key || core.values.wanted() || core.margins.wanted())
    return detail::no_snapshot_of_keys();
  if (suite.error() != Errc::none) return Error{suite.error(), describe(suite.error())};
  detail::ByteWriter out;
  out.text(detail::suite_section(core.context));
  out.numbers(core.now(), core.first_stamp(), suite.inputs());
  for (detail::Id id = 0; id < core.context.requirements.size(); ++id) {
    detail::write_requirement(core.unkeyed.state(id, core.now()), out);
  }
  out.numbers(core.is_closed());
  detail::write_memory(core.context.sampling.memory(), out);
  out.text(detail::coverage_section(core.coverage));
  out.text(detail::obligations_section(core.context.obligations));
  return out.seal(detail::suite_snapshot_name, detail::suite_snapshot_version);
}

TIMON_IMPL Status load_snapshot(Suite& suite, std::string_view snapshot) {
  detail::SuiteCore& core = detail::SuiteAccess::core(suite);
  if (core.context.options.by_key || core.values.wanted() || core.margins.wanted())
    return detail::no_snapshot_of_keys();
  auto in = detail::ByteReader::unseal(snapshot, detail::suite_snapshot_name,
                                       detail::suite_snapshot_version);
  if (!in) return in.error();
  if (Error other = detail::compare_suite_section(in->text(), core.context);
      other.code != Errc::none)
    return other;
  const Time now = in->number(0, detail::last_instant);
  const Time first_stamp = in->number(0, max_bound);
  const Time inputs = in->number(0, detail::most_counted);
  std::vector<detail::RequirementState> states;
  for (const SuiteEntry& named : core.context.requirements) {
    auto state = detail::read_requirement(named, now, inputs, *in);
    if (!state) return state.error();
    states.push_back(std::move(*state));
  }
  const bool closed = in->version() > 1 && in->flag();
  detail::Vector<double> memory = detail::read_memory(*in);
  const std::string_view coverage = in->version() > 1 ? in->text() : "";
  const std::string_view obligations = in->version() > 2 ? in->text() : "";
  if (!in->finished()) return detail::impossible_snapshot();
  detail::read_obligations(obligations, inputs, now, core.context.requirements,
                           core.context.obligations);
  detail::read_coverage(coverage, inputs, now, core.coverage);
  core.context.sampling.memory() = std::move(memory);
  core.restore(now, first_stamp, closed, static_cast<std::uint64_t>(inputs), std::move(states));
  return Done{};
}

}  // namespace timon
