#include "common/output_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <concepts>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <utility>

#include "common/text.hpp"

namespace cli {
namespace {

/// Holds Ctrl-C back, so that it cannot leave a draft with a name behind.
class Uninterrupted {
 public:
  Uninterrupted() {
    sigset_t held{};
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;
  ~Uninterrupted() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

/// The name that a draft has for a moment before it replaces `target`. Its writer holds a lock on
/// it, so one without a lock is left from a process that was killed just then.
std::string draft_name(const std::filesystem::path& target) {
  constexpr std::size_t longest_name = 200;
  const std::string name = target.filename().string().substr(0, longest_name);
  return (target.parent_path() / ("." + name + ".timon-draft")).string();
}

/// Waits for the writer of the draft `name`, if there is one, and removes what it has left.
void remove_abandoned(const std::string& name) {
  const Descriptor file{::open(name.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK)};
  if (!file.is_open()) return;
  ::flock(file.number(), LOCK_EX);
  struct stat locked{};
  struct stat named{};
  if (::fstat(file.number(), &locked) == 0 && ::lstat(name.c_str(), &named) == 0 &&
      locked.st_ino == named.st_ino)
    ::unlink(name.c_str());
}

/// Repeats `create` while the draft `name` of another process is in its way.
bool take_draft_name(const std::string& name, std::predicate auto create) {
  constexpr int most_tries = 100;
  for (int tries = 1; !create(); ++tries) {
    if (errno != EEXIST || tries == most_tries) return false;
    remove_abandoned(name);
  }
  return true;
}

Descriptor create_named_draft(const std::string& name, mode_t mode) {
  int number = -1;
  take_draft_name(name, [&] {
    return (number = ::open(name.c_str(), O_RDWR | O_CLOEXEC | O_CREAT | O_EXCL, mode)) >= 0;
  });
  if (number >= 0) ::flock(number, LOCK_EX);
  return Descriptor{number};
}

/// Not every system or file system can make a file without a name. There it has one for a moment.
Descriptor create_nameless_draft(const std::filesystem::path& target) {
  const std::string name = draft_name(target);
  remove_abandoned(name);
#if defined(O_TMPFILE)
  const std::filesystem::path folder = target.has_parent_path() ? target.parent_path() : ".";
  if (Descriptor file{::open(folder.c_str(), O_RDWR | O_CLOEXEC | O_TMPFILE, 0666)}; file.is_open())
    return file;
#endif
  const Uninterrupted guard;
  Descriptor file = create_named_draft(name, 0600);
  if (file.is_open()) ::unlink(name.c_str());
  return file;
}

/// False if it is not one that can get a name.
bool name_draft(const Descriptor& draft, const std::string& name) {
  const std::string own = "/proc/self/fd/" + std::to_string(draft.number());
  ::flock(draft.number(), LOCK_EX);
  return take_draft_name(name, [&] {
    return ::linkat(AT_FDCWD, own.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
  });
}

/// Only root may give a file away, and some file systems have no modes.
void give_owner_and_mode(const Descriptor& file, const struct stat& old) {
  [[maybe_unused]] const bool owned = ::fchown(file.number(), old.st_uid, old.st_gid) == 0 ||
                                      ::fchown(file.number(), ::geteuid(), old.st_gid) == 0;
  ::fchmod(file.number(), old.st_mode & 07777U);
}

bool make_durable(const Descriptor& file) { return ::fsync(file.number()) == 0 || errno == EINVAL; }

}  // namespace

timon::Result<OutputFile> OutputFile::open(const std::string& path) {
  OutputFile file{path, destination_of(path)};
  const std::string& target = file.destination_.path;
  if (const auto descriptor = file.destination_.descriptor) {
    const int flags = ::fcntl(*descriptor, F_GETFL);
    if (flags >= 0 && (flags & O_ACCMODE) != O_RDONLY) return file;
    errno = EBADF;
    return system_error(path == "-" ? "standard output" : path, "write");
  }
  struct stat facts{};
  const bool exists = ::stat(target.c_str(), &facts) == 0;
  if (!exists && errno != ENOENT) return system_error(path, "write");
  if (S_ISDIR(facts.st_mode) || target.ends_with('/')) {
    errno = exists ? EISDIR : ENOENT;
    return system_error(path, "write");
  }
  file.is_replaced_ = !exists || S_ISREG(facts.st_mode);
  if (file.is_replaced_) file.draft_ = create_nameless_draft(target);
  // Opening a pipe would wait for its reader.
  const bool is_writable =
      file.is_replaced_ ? file.draft_.is_open() : ::access(target.c_str(), W_OK) == 0;
  if (!is_writable) return system_error(path, "write");
  return file;
}

void OutputFile::write(std::string_view text) {
  constexpr std::size_t most_pending = std::size_t{1} << 20U;
  if (error_.code != timon::Errc::none) return;
  if (path_ == "-") {
    error_ = write_all(STDOUT_FILENO, text, "standard output").error();
    return;
  }
  if (pending_.size() >= most_pending) flush();
  pending_ += text;
}

void OutputFile::flush() {
  if (!draft_.is_open()) {
    if (std::FILE* const spool = std::tmpfile()) {
      draft_ = Descriptor{::dup(::fileno(spool))};
      static_cast<void>(std::fclose(spool));
    }
  }
  error_ = draft_.is_open() ? write_all(draft_.number(), pending_, path_).error()
                            : system_error(path_, "gather it in a temporary file");
  pending_.clear();
}

timon::Status OutputFile::copy_to(int descriptor) const {
  std::string block(std::size_t{1} << 16U, '\0');
  for (off_t offset = 0; draft_.is_open();) {
    const ssize_t length = ::pread(draft_.number(), block.data(), block.size(), offset);
    if (length < 0) return system_error(path_, "write");
    if (length == 0) break;
    const std::string_view bytes{block.data(), static_cast<std::size_t>(length)};
    if (timon::Status written = write_all(descriptor, bytes, path_); !written) return written;
    offset += length;
  }
  return write_all(descriptor, pending_, path_);
}

timon::Status OutputFile::replace_destination() {
  const std::string& target = destination_.path;
  struct stat old{};
  const bool exists = ::stat(target.c_str(), &old) == 0;
  flush();
  if (error_.code != timon::Errc::none) return error_;
  if (exists) give_owner_and_mode(draft_, old);
  if (!make_durable(draft_)) return system_error(path_, "write");

  const std::string name = draft_name(target);
  const Uninterrupted guard;
  timon::Status status = timon::Done{};
  Descriptor copy;
  if (!name_draft(draft_, name)) {
    copy = create_named_draft(name, exists ? 0600 : 0666);
    if (!copy.is_open()) return system_error(path_, "write");
    if (exists) give_owner_and_mode(copy, old);
    status = copy_to(copy.number());
    if (status && !make_durable(copy)) status = system_error(path_, "write");
  }
  if (status && ::rename(name.c_str(), target.c_str()) != 0) status = system_error(path_, "write");
  if (!status) ::unlink(name.c_str());
  draft_ = Descriptor{};  // Which ends its lock.
  return status;
}

timon::Status OutputFile::commit() {
  if (error_.code != timon::Errc::none) return error_;
  if (is_replaced_) return replace_destination();
  if (destination_.descriptor) return copy_to(*destination_.descriptor);
  const Descriptor file{::open(path_.c_str(), O_WRONLY | O_CLOEXEC)};
  if (!file.is_open()) return system_error(path_, "write");
  const timon::Status written = copy_to(file.number());
  return written && !make_durable(file) ? system_error(path_, "write") : written;
}

timon::Status replace_file(const std::string& path, std::string_view text) {
  auto file = OutputFile::open(path);
  if (!file) return file.error();
  file->write(text);
  return file->commit();
}

}  // namespace cli
