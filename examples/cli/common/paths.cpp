#include "common/paths.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <filesystem>
#include <system_error>

#include "common/text.hpp"

namespace cli {
namespace {

namespace fs = std::filesystem;

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

std::optional<int> descriptor_named(const fs::path& path) {
  const std::string name = path.filename().string();
  int number = 0;
  const auto [end, problem] = std::from_chars(name.data(), name.data() + name.size(), number);
  if (problem != std::errc{} || end != name.data() + name.size()) return std::nullopt;
  for (const char* const descriptors : {"/dev/fd", "/proc/self/fd"}) {
    std::error_code absent;
    if (fs::equivalent(folder_of(path), descriptors, absent)) return number;
  }
  return std::nullopt;
}

/// A file whatever its name; or, for one that does not exist yet, its folder and its name there.
struct Identity {
  dev_t device = 0;
  ino_t inode = 0;
  std::string name{};

  friend bool operator==(const Identity&, const Identity&) = default;
};

struct Use {
  FileUse given;
  Identity identity{};
  bool is_descriptor = false;
  bool is_pipe = false;
};

/// Empty where nothing can be lost, as on a terminal or `/dev/null`.
std::optional<Use> identify(const FileUse& given, const Destination& where) {
  struct stat facts{};
  if (given.path.empty()) return std::nullopt;
  if (where.descriptor ? ::fstat(*where.descriptor, &facts) == 0
                       : ::stat(given.path.c_str(), &facts) == 0) {
    if (S_ISCHR(facts.st_mode) || S_ISSOCK(facts.st_mode)) return std::nullopt;
    return Use{
        given, {facts.st_dev, facts.st_ino}, where.descriptor.has_value(), S_ISFIFO(facts.st_mode)};
  }
  if (where.descriptor || ::stat(folder_of(where.path).c_str(), &facts) != 0) return std::nullopt;
  return Use{given, {facts.st_dev, facts.st_ino, fs::path{where.path}.filename().string()}};
}

/// Outputs to a pipe, or to descriptors that the caller opened, follow one another.
bool can_share(const Use& a, const Use& b) {
  return a.is_pipe || (a.is_descriptor && b.is_descriptor);
}

timon::Error clash(const Use& output, const Use& other) {
  const std::string& name =
      output.is_descriptor && other.given.path != "-" ? other.given.path : output.given.path;
  return fail(timon::Errc::bad_input, {name == "-" ? "" : name + ": ", output.given.role, " and ",
                                       other.given.role, " are the same file; write to another"});
}

}  // namespace

Destination destination_of(const std::string& path) {
  if (path == "-") return {path, STDOUT_FILENO};
  constexpr int most_links = 40;  // Beyond it the system refuses the path, too.
  fs::path place = path;
  for (int links = 0; links < most_links; ++links) {
    if (const auto descriptor = descriptor_named(place)) return {place.string(), descriptor};
    std::error_code no_link;
    const fs::path next = fs::read_symlink(place, no_link);
    if (no_link) break;
    place = place.parent_path() / next;
  }
  return {place.string()};
}

bool is_standard_output(const std::string& path) {
  return destination_of(path).descriptor == STDOUT_FILENO;
}

std::vector<FileUse> files_of(const PropertyArguments& property) {
  const auto model = [](const std::vector<std::string>& words) {
    return words.size() == 2 ? words[1] : "";
  };
  return {{"--spec", property.spec},
          {"--formula-file", property.formula_file},
          {"--pos", model(property.positive)},
          {"--neg", model(property.negative)},
          {"--assume", model(property.assumption)},
          {"--channel", model(property.channel)}};
}

timon::Status check_distinct(const std::vector<FileUse>& inputs,
                             const std::vector<FileUse>& outputs) {
  std::vector<Use> read;
  for (const FileUse& input : inputs) {
    const Destination where =
        input.path == "-" ? Destination{"-", STDIN_FILENO} : destination_of(input.path);
    if (const auto use = identify(input, where)) read.push_back(*use);
  }
  std::vector<FileUse> all{{"standard output", "-"}};
  all.insert(all.end(), outputs.begin(), outputs.end());
  std::vector<Use> written;
  if (const auto use = identify({"standard error", "-"}, {"-", STDERR_FILENO}))
    written.push_back(*use);
  for (const FileUse& output : all) {
    const auto use = identify(output, destination_of(output.path));
    if (!use) continue;
    for (const Use& input : read) {
      const bool replaces = input.given.role == output.may_replace && !use->is_descriptor;
      if (input.identity == use->identity && !replaces) return clash(*use, input);
    }
    for (const Use& earlier : written) {
      if (earlier.identity == use->identity && !can_share(earlier, *use))
        return clash(*use, earlier);
    }
    written.push_back(*use);
  }
  return timon::Done{};
}

}  // namespace cli
