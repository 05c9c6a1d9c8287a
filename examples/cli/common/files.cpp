#include "common/files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <memory>
#include <span>
#include <system_error>

#include "common/text.hpp"

namespace cli {
namespace {

/// After a read or write that failed: whether to try again. It waits until that can succeed.
bool may_retry(int descriptor, short events) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd wanted{descriptor, events, 0};
  return ::poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

timon::ByteSource bytes_of(std::shared_ptr<Descriptor> open, const std::string& path) {
  return [file = std::move(open), path](std::span<char> buffer) -> timon::Result<std::size_t> {
    ssize_t length = 0;
    while ((length = ::read(file->number(), buffer.data(), buffer.size())) < 0) {
      if (!may_retry(file->number(), POLLIN)) return system_error(path, "read");
    }
    return static_cast<std::size_t>(length);
  };
}

}  // namespace

Descriptor::~Descriptor() {
  if (is_open()) ::close(number_);
}

timon::Error system_error(std::string_view name, std::string_view action) {
  return fail(timon::Errc::io,
              {name, ": cannot ", action, ": ", std::generic_category().message(errno)});
}

timon::Result<timon::TraceSource> open_input(const std::string& path) {
  const auto file = std::make_shared<Descriptor>(
      path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat facts{};
  if (!file->is_open() || ::fstat(file->number(), &facts) != 0) return system_error(path, "open");
  if (S_ISDIR(facts.st_mode)) {
    errno = EISDIR;
    return system_error(path, "open");
  }
  const std::string name = path == "-" ? "<stdin>" : path;
  const off_t start = S_ISREG(facts.st_mode) ? ::lseek(file->number(), 0, SEEK_CUR) : -1;
  if (start < 0) return timon::TraceSource::of_stream(name, bytes_of(file, path));
  return timon::TraceSource{name, bytes_of(file, path), [file, start] {
                              return ::lseek(file->number(), start, SEEK_SET) >= 0;
                            }};
}

timon::Result<std::string> read_file(const std::string& path) {
  constexpr std::size_t most_bytes = std::size_t{256} << 20U;
  const auto file = open_input(path);
  if (!file) return file.error();
  std::string bytes;
  std::string block(std::size_t{1} << 16U, '\0');
  while (bytes.size() <= most_bytes) {
    const auto length = file->read(block);
    if (!length) return length.error();
    if (*length == 0) return bytes;
    bytes.append(block, 0, *length);
  }
  return fail(timon::Errc::limit, {path, ": the file exceeds the limit of 256 MB"});
}

timon::Status write_all(int descriptor, std::string_view text, std::string_view name) {
  while (!text.empty()) {
    const ssize_t length = ::write(descriptor, text.data(), text.size());
    if (length < 0 && !may_retry(descriptor, POLLOUT)) return system_error(name, "write");
    if (length > 0) text.remove_prefix(static_cast<std::size_t>(length));
  }
  return timon::Done{};
}

}  // namespace cli
