#pragma once

#include <optional>
#include <string>
#include <vector>

#include "check/clock.hpp"
#include "check/terminal.hpp"
#include "common/arguments.hpp"
#include "timon/io/report.hpp"

namespace cli {

/// Everything that `timon check` says: as verdicts fall, and at the end.
class CheckOutput {
 public:
  /// The references must outlive this.
  CheckOutput(const CheckArguments& arguments, const TraceClock& clock, ProgressLine& progress,
              std::string title, std::size_t requirements, bool is_spec);

  void announce(const timon::Finding& finding);
  void show_states(const timon::Suite& suite, std::size_t line);
  void warn(const std::string& line);

  /// Whether standard output has failed, so that reading on is of no use.
  [[nodiscard]] bool broken() const { return failure_.code != timon::Errc::none; }

  /// Returns the exit status.
  int conclude(timon::Suite& suite);

 private:
  /// As JSON.
  struct Findings {
    std::string first = "null";
    std::vector<std::string> open{};
  };

  void write(const std::string& text);
  void list_open(const timon::Finding& finding);
  [[nodiscard]] std::string summary_text(const timon::Suite& suite) const;
  [[nodiscard]] std::string summary_json(const timon::Suite& suite) const;
  [[nodiscard]] timon::Status write_reports(const timon::Suite& suite) const;

  const CheckArguments& arguments_;
  const TraceClock& clock_;
  ProgressLine& progress_;
  timon::TimeSpelling spelling_;
  std::optional<timon::Report> report_;
  std::vector<Findings> findings_;
  bool is_spec_;
  timon::Error failure_;
};

}  // namespace cli
