#include "common/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <filesystem>
#include <memory>
#include <system_error>

#include "timon/io/detail/text/whole_text.hpp"

namespace cli {
namespace {

timon::Error system_error(std::string_view name, std::string_view action) {
  return timon::detail::fail(
      timon::Errc::io, {name, ": cannot ", action, ": ", std::generic_category().message(errno)});
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_{number} {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }
  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

/// Holds Ctrl-C back, so that it cannot leave a temporary file behind.
class Uninterrupted {
 public:
  Uninterrupted() {
    sigset_t held{};
    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    sigaddset(&held, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

timon::Status write_file(const std::string& path, int flags, std::string_view text,
                         const std::string& name) {
  const Descriptor file{::open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666)};
  if (file.number() < 0) return system_error(name, "write");
  timon::Status status = write_all(file.number(), text, name);
  if (status && ::fsync(file.number()) != 0 && errno != EINVAL) return system_error(name, "write");
  return status;
}

}  // namespace

timon::Result<timon::ByteSource> open_source(const std::string& path) {
  const auto file = std::make_shared<Descriptor>(
      path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat facts{};
  if (file->number() < 0 || ::fstat(file->number(), &facts) != 0) return system_error(path, "open");
  if (S_ISDIR(facts.st_mode)) {
    errno = EISDIR;
    return system_error(path, "open");
  }
  return timon::ByteSource{[file, path](std::span<char> buffer) -> timon::Result<std::size_t> {
    while (true) {
      const ssize_t length = ::read(file->number(), buffer.data(), buffer.size());
      if (length >= 0) return static_cast<std::size_t>(length);
      if (errno != EINTR) return system_error(path, "read");
    }
  }};
}

timon::Result<std::string> read_file(const std::string& path) {
  const auto source = open_source(path);
  if (!source) return source.error();
  std::string bytes;
  std::string block(std::size_t{1} << 16U, '\0');
  // One block beyond the limit is enough for a reader to refuse the file.
  while (bytes.size() <= timon::detail::max_document_bytes) {
    const auto length = (*source)(block);
    if (!length) return length.error();
    if (*length == 0) break;
    bytes.append(block, 0, *length);
  }
  return bytes;
}

timon::Status write_all(int descriptor, std::string_view text, std::string_view name) {
  while (!text.empty()) {
    const ssize_t length = ::write(descriptor, text.data(), text.size());
    if (length < 0 && errno != EINTR) return system_error(name, "write");
    if (length > 0) text.remove_prefix(static_cast<std::size_t>(length));
  }
  return timon::Done{};
}

timon::Status replace_file(const std::string& path, std::string_view text) {
  if (path == "-") return write_all(STDOUT_FILENO, text, "standard output");
  struct stat facts{};
  if (::stat(path.c_str(), &facts) == 0 && !S_ISREG(facts.st_mode)) {
    return write_file(path, 0, text, path);
  }
  std::error_code unresolved;
  const std::string resolved = std::filesystem::canonical(path, unresolved).string();
  const std::string& target = unresolved ? path : resolved;
  const std::string draft = target + ".part" + std::to_string(::getpid());

  const Uninterrupted guard;
  timon::Status status = write_file(draft, O_CREAT | O_EXCL, text, path);
  if (status && ::rename(draft.c_str(), target.c_str()) != 0) status = system_error(path, "write");
  if (!status) ::unlink(draft.c_str());
  return status;
}

}  // namespace cli
