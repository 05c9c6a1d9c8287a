#include "common/files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>

#include "common/paths.hpp"
#include "common/text.hpp"

namespace cli {
namespace {

timon::Error system_error(std::string_view name, std::string_view action) {
  return fail(timon::Errc::io,
              {name, ": cannot ", action, ": ", std::generic_category().message(errno)});
}

/// After a read or write that failed: whether to try again. It waits until that can succeed.
bool may_retry(int descriptor, short events) {
  if (errno != EAGAIN) return errno == EINTR;
  pollfd wanted{descriptor, events, 0};
  return ::poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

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

timon::Status write_durably(const Descriptor& file, std::string_view text,
                            const std::string& name) {
  if (file.number() < 0) return system_error(name, "write");
  timon::Status status = write_all(file.number(), text, name);
  if (status && ::fsync(file.number()) != 0 && errno != EINVAL) return system_error(name, "write");
  return status;
}

/// Writes a draft beside `target` and renames it. `old` describes the file that it replaces.
timon::Status write_by_draft(const std::string& target, const struct stat* old,
                             std::string_view text, const std::string& name) {
  const std::string draft = target + ".part" + std::to_string(::getpid());
  const Uninterrupted guard;
  const Descriptor file{
      ::open(draft.c_str(), O_WRONLY | O_CLOEXEC | O_CREAT | O_EXCL, old == nullptr ? 0666 : 0600)};
  if (file.number() < 0) return system_error(name, "write");
  if (old != nullptr) {
    // Only root may give a file away, and some file systems have no modes.
    [[maybe_unused]] const bool owned = ::fchown(file.number(), old->st_uid, old->st_gid) == 0 ||
                                        ::fchown(file.number(), ::geteuid(), old->st_gid) == 0;
    ::fchmod(file.number(), old->st_mode & 07777U);
  }
  timon::Status status = write_durably(file, text, name);
  if (status && ::rename(draft.c_str(), target.c_str()) != 0) status = system_error(name, "write");
  if (!status) ::unlink(draft.c_str());
  return status;
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

InputFile::InputFile(int descriptor, std::string name) : file_{descriptor}, name_{std::move(name)} {
  struct stat facts{};
  if (::fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode))
    start_ = ::lseek(descriptor, 0, SEEK_CUR);
}

timon::Result<std::size_t> InputFile::read(std::span<char> buffer) {
  // A reader asks for the same amounts each time that it reads the same bytes.
  if (next_block_ < kept_.size()) return kept_[next_block_++].copy(buffer.data(), buffer.size());
  ssize_t length = 0;
  while ((length = ::read(file_.number(), buffer.data(), buffer.size())) < 0) {
    if (!may_retry(file_.number(), POLLIN)) return system_error(name_, "read");
  }
  if (start_ < 0 && kept_bytes_ <= most_kept)
    keep({buffer.data(), static_cast<std::size_t>(length)});
  return static_cast<std::size_t>(length);
}

void InputFile::keep(std::string_view block) {
  kept_bytes_ += sizeof(std::string) + block.size();
  kept_.emplace_back(block);
  if (kept_bytes_ > most_kept) kept_ = std::vector<std::string>{};
  next_block_ = kept_.size();
}

bool InputFile::rewind() {
  if (start_ >= 0) return ::lseek(file_.number(), static_cast<off_t>(start_), SEEK_SET) >= 0;
  next_block_ = 0;
  return kept_bytes_ <= most_kept;
}

timon::Result<std::shared_ptr<InputFile>> open_input(const std::string& path) {
  const int descriptor =
      path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return system_error(path, "open");
  auto file = std::make_shared<InputFile>(descriptor, path);
  struct stat facts{};
  if (::fstat(descriptor, &facts) != 0 || !S_ISDIR(facts.st_mode)) return file;
  errno = EISDIR;
  return system_error(path, "open");
}

timon::ByteSource bytes_of(std::shared_ptr<InputFile> file) {
  return [input = std::move(file)](std::span<char> buffer) { return input->read(buffer); };
}

timon::Result<std::string> read_file(const std::string& path) {
  constexpr std::size_t most_bytes = std::size_t{256} << 20U;
  const auto file = open_input(path);
  if (!file) return file.error();
  std::string bytes;
  std::string block(std::size_t{1} << 16U, '\0');
  while (bytes.size() <= most_bytes) {
    const auto length = (*file)->read(block);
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

timon::Status replace_file(const std::string& path, std::string_view text) {
  const Destination to = destination_of(path);
  if (to.descriptor) return write_all(*to.descriptor, text, path == "-" ? "standard output" : path);
  struct stat facts{};
  if (::stat(to.path.c_str(), &facts) != 0) {
    return errno == ENOENT ? write_by_draft(to.path, nullptr, text, path)
                           : system_error(path, "write");
  }
  if (S_ISREG(facts.st_mode)) return write_by_draft(to.path, &facts, text, path);
  return write_durably(Descriptor{::open(path.c_str(), O_WRONLY | O_CLOEXEC)}, text, path);
}

}  // namespace cli
