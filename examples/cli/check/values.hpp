#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "check/clock.hpp"
#include "common/console.hpp"
#include "common/files.hpp"
#include "common/text.hpp"
#include "timon/monitor/finding.hpp"

namespace cli {

/// The file of `--values`. Rows for standard output go there at once. Others gather in a temporary
/// file, so that memory stays flat, and the real one is replaced whole or not at all.
class ValuesFile {
 public:
  /// `clock` must outlive this.
  ValuesFile(std::string path, const TraceClock& clock) : path_{std::move(path)}, clock_{clock} {}

  void add(const timon::ValueChange& change) {
    const std::string name =
        change.key.empty() ? std::string{change.name} : concat({change.name, "[", change.key, "]"});
    const std::string_view value = !change.value ? "unknown" : *change.value ? "true" : "false";
    rows_ += concat({clock_.text(change.time), ",", cell(name), ",", value, "\n"});
    if (path_ == "-" || rows_.size() >= block_size) flush();
  }

  timon::Status finish() {
    if (path_ != "-" && !spool_ && error_.code == timon::Errc::none)
      return replace_file(path_, rows_);
    flush();
    if (error_.code != timon::Errc::none) return error_;
    if (path_ == "-") return timon::Done{};
    void* const bytes = ::mmap(nullptr, spooled_, PROT_READ, MAP_SHARED, ::fileno(spool_.get()), 0);
    if (bytes == MAP_FAILED) return no_spool();
    timon::Status written = replace_file(path_, {static_cast<const char*>(bytes), spooled_});
    ::munmap(bytes, spooled_);
    return written;
  }

 private:
  static constexpr std::size_t block_size = std::size_t{1} << 20U;

  struct Closer {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
  };

  static std::string cell(const std::string& text) {
    if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + "\"";
  }

  [[nodiscard]] timon::Error no_spool() const {
    return fail(timon::Errc::io, {path_, ": cannot gather the values in a temporary file"});
  }

  void flush() {
    const std::string rows = std::exchange(rows_, {});
    if (error_.code != timon::Errc::none) return;
    if (path_ == "-") {
      error_ = print(rows).error();
      return;
    }
    if (!spool_) spool_.reset(std::tmpfile());
    error_ = spool_ ? write_all(::fileno(spool_.get()), rows, path_).error() : no_spool();
    spooled_ += rows.size();
  }

  std::string path_;
  const TraceClock& clock_;
  std::string rows_ = "time,requirement,value\n";
  std::unique_ptr<std::FILE, Closer> spool_;
  std::size_t spooled_ = 0;
  timon::Error error_;
};

}  // namespace cli
