#include "check/check.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "check/options.hpp"
#include "check/terminal.hpp"
#include "common/console.hpp"
#include "common/output_file.hpp"
#include "common/properties.hpp"
#include "common/text.hpp"
#include "timon/check/check.hpp"

namespace cli {
namespace {

using timon::Errc;

/// Where the output of one `timon check` goes: the terminal and the files.
class CheckOutput {
 public:
  /// `arguments` must outlive this. With `lists_findings`, JSON has a line for each verdict.
  CheckOutput(const CheckArguments& arguments, bool lists_findings)
      : arguments_{arguments}, lists_findings_{lists_findings} {}

  /// Before the trace is read, so that a slip in a path does not cost the whole run.
  timon::Status open_files() {
    for (const auto& [file, path] :
         {std::pair{&values_, &arguments_.values}, std::pair{&report_, &arguments_.report},
          std::pair{&junit_, &arguments_.junit}, std::pair{&saved_, &arguments_.save}}) {
      if (path->empty()) continue;
      auto opened = OutputFile::open(*path);
      if (!opened) return opened.error();
      file->emplace(std::move(*opened));
    }
    return timon::Done{};
  }

  /// Shows the progress of `trace`, and ends it once an output has failed. This must outlive it.
  void follow(timon::TraceSource& trace) {
    progress_.follow(trace, arguments_.trace);
    trace.read = [this, read = std::move(trace.read)](std::span<char> buffer) {
      return failure().code == Errc::none ? read(buffer) : failure();
    };
  }

  /// It refers to this.
  timon::CheckListener listener() {
    timon::CheckListener listener;
    if (!arguments_.json || lists_findings_) {
      listener.on_finding = [this](const timon::CheckFinding& finding) {
        write((arguments_.json ? to_json(finding) : to_string(finding)) + "\n");
      };
    }
    listener.on_warning = [this](std::string_view line) { warn(line); };
    listener.on_states = [this](std::string_view lines) {
      arguments_.json ? warn(lines.substr(0, lines.size() - 1)) : write(lines);
    };
    if (values_) listener.on_values = [this](std::string_view rows) { values_->write(rows); };
    return listener;
  }

  /// Returns the exit status. The state is saved last, so that a run which fails can be repeated.
  int conclude(timon::Result<timon::CheckResult> result) {
    progress_.erase();
    if (failure().code != Errc::none) return report(failure());
    if (!result) return report(result.error());
    const timon::Status written = write_reports(*result);
    write(arguments_.json ? to_json(*result) + "\n" : summary(*result));
    if (failure_.code != Errc::none) return report(failure_);
    if (!written) return report(written.error());
    if (!result->saved) {
      const timon::Error& why = result->saved.error();
      return report(fail(why.code, {arguments_.save, ": ", why.message}));
    }
    const timon::Status saved = commit(saved_, *result->saved);
    return saved ? status_of(*result) : report(saved.error());
  }

 private:
  [[nodiscard]] const timon::Error& failure() const {
    return failure_.code == Errc::none && values_ ? values_->error() : failure_;
  }

  void write(std::string_view text) {
    progress_.erase();
    if (failure_.code == Errc::none) failure_ = print(text).error();
  }

  void warn(std::string_view line) {
    progress_.erase();
    note(line);
  }

  static timon::Status commit(std::optional<OutputFile>& file, std::string_view rest) {
    if (!file) return timon::Done{};
    file->write(rest);
    return file->commit();
  }

  /// Any of them may go to standard output, where all findings come before the reports. So this
  /// takes those that are open out of the summary.
  timon::Status write_reports(timon::CheckResult& result) {
    timon::Status written = commit(values_, "");
    if (!arguments_.json) {
      for (const timon::CheckFinding& open : std::exchange(result.open, {}))
        write(to_string(open) + "\n");
    }
    if (written) written = commit(report_, result.html);
    return written ? commit(junit_, result.junit) : written;
  }

  [[nodiscard]] int status_of(const timon::CheckResult& result) const {
    const int status = exit_status(result.verdict);
    const bool fails_if_vacuous = std::ranges::count(arguments_.fail_on, "vacuous") != 0;
    const bool is_untested = (fails_if_vacuous && result.is_vacuous) || result.is_open == true;
    return status == exit_ok && is_untested ? exit_untested : status;
  }

  const CheckArguments& arguments_;
  bool lists_findings_;
  ProgressLine progress_;
  std::optional<OutputFile> values_;
  std::optional<OutputFile> report_;
  std::optional<OutputFile> junit_;
  std::optional<OutputFile> saved_;
  timon::Error failure_;  // Of standard output.
};

/// Someone at a terminal types `@` inputs, unless an option says otherwise.
void converse_if_typed(const std::string& path, timon::CheckOptions& options,
                       timon::TraceSource& trace) {
  const bool is_at = options.format
                         ? options.format == timon::TraceFormat::at
                         : options.trace.pattern.empty() && options.trace.columns.empty();
  if (!is_at || !is_typed(path)) return;
  options.format = timon::TraceFormat::at;
  options.trace.interactive = true;
  add_prompt(trace);
}

}  // namespace

int check(const PropertyArguments& property, const CheckArguments& arguments) {
  auto trace = open_input(arguments.trace);
  if (!trace) return report(trace.error());
  const auto spec = read_spec(property);
  if (!spec) return report(spec.error());
  auto options = check_options(property, arguments);
  if (!options) return report(options.error());
  converse_if_typed(arguments.trace, *options, *trace);

  CheckOutput output{arguments, spec->is_list || arguments.keep_going};
  if (const timon::Status opened = output.open_files(); !opened) return report(opened.error());
  output.follow(*trace);
  return output.conclude(timon::check(*spec, *trace, *options, output.listener()));
}

}  // namespace cli
