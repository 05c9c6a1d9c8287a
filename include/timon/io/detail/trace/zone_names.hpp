#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "timon/io/detail/text/spelling.hpp"

// The names of time zones, and the offsets of those that have only one.
namespace timon::detail {

/// Whether `word`, which is not empty, is one of the `words` that single spaces set apart.
constexpr bool is_listed(std::string_view word, std::string_view words) {
  for (std::size_t at = words.find(word); at != std::string_view::npos;
       at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' '))
      return true;
  }
  return false;
}

struct ZoneNames {
  std::optional<std::int32_t> offset;  ///< In minutes east of UTC.
  std::string_view names;
};

/// The last entry has the names that several zones share, or whose offset has changed. Rare names
/// that are more common as words, such as `GET`, are left out.
inline constexpr ZoneNames zone_names[] = {
    {0, "UTC GMT UT Z WET WEZ"},
    {60, "CET MET MEZ HNEC WEST WEDT WESZ WAT"},
    {120, "CEST CEDT MEST MESZ HAEC EET OEZ CAT SAST"},
    {180, "EEST EEDT OESZ EAT IDT MSK TRT"},
    {210, "IRST"},
    {240, "MSD"},
    {270, "IRDT"},
    {300, "PKT"},
    {345, "NPT"},
    {420, "ICT WIB"},
    {480, "AWST HKT MYT PHT PHST SGT WITA"},
    {540, "AWDT JST KST WIT"},
    {570, "ACST"},
    {600, "AEST ChST CHST"},
    {630, "ACDT"},
    {660, "AEDT"},
    {720, "NZST"},
    {780, "NZDT"},
    {-120, "BRST"},
    {-150, "NDT"},
    {-180, "ADT ART BRT CLST UYT"},
    {-210, "NST"},
    {-240, "EDT CLT"},
    {-300, "EST"},
    {-360, "MDT"},
    {-420, "MST PDT"},
    {-480, "PST AKDT"},
    {-540, "AKST HDT HADT"},
    {-600, "HST HAST"},
    {std::nullopt,
     "ACWST AET ALMT AMST AMT ANAT AQTT AST AZOST AZOT AZT BDT BNT BST BTT CCT CDT CHADT CHAST "
     "CHOT CKT CST CT CVT CXT EASST ECT EGST EGT ET FET FJST FJT FKST FKT FNT GALT GAMT GFT GST "
     "GYT HKST HOVT IRKT IST KGT KOST KRAT LHDT LHST MAGT MHT MMT MT MVT NCT NFT NOVT NRT OMST "
     "ORAT PETT PGT PMDT PMST PT PWT PYST PYT SAKT SAMT SBT SCT SLST SRET SRT SST TAHT TAI TJT TKT "
     "TLT TMT TVT ULAT UYST UZT VLAT VUT WAKT WFT WGST WGT WST YAKT YEKT"}};

/// The entry of an abbreviation, or null. Only the commonest count in lower case.
inline const ZoneNames* find_zone(std::string_view name) {
  // This is asked of the first word of each message in a log. Its last letter rules out most.
  constexpr std::string_view last_letters = "TCZABDIKtc";
  if (name.size() > 5 || name.empty() || last_letters.find(name.back()) == std::string_view::npos)
    return nullptr;
  char upper[5] = {};
  if (spells(name, {"utc", "gmt", "cet", "cest", "eet", "eest", "bst", "est", "edt", "cst", "cdt",
                    "mst", "mdt", "pst", "pdt", "jst"})) {
    for (std::size_t k = 0; k < name.size(); ++k) upper[k] = static_cast<char>(name[k] & ~0x20);
    name = {upper, name.size()};
  }
  if (name.back() == 't' || name.back() == 'c') return nullptr;
  for (const ZoneNames& entry : zone_names) {
    if (is_listed(name, entry.names)) return &entry;
  }
  return nullptr;
}

/// Whether a listed `name` after a stamp in a log is more likely the tag of a message, as `PKT`,
/// `CAT` and `FET` are. That holds for three letters, except for zones that are widely written or
/// alternate with a summer time. A zone that never changes does no harm in the message.
constexpr bool is_likely_tag(std::string_view name) {
  return name.size() == 3 && name[2] < 'a' &&
         !is_listed(name,
                    "UTC GMT WET WEZ CET MET MEZ EET OEZ BST IST IDT MSK JST KST HKT SGT BRT CLT "
                    "NST NDT AST ADT EST EDT CST CDT MST MDT PST PDT HST HDT");
}

/// Whether `name` is the first part of a name such as `Europe/Berlin`.
constexpr bool is_zone_area(std::string_view name) {
  return is_listed(name,
                   "Africa America Antarctica Arctic Asia Atlantic Australia Brazil Canada Chile "
                   "Etc Europe Indian Mexico Pacific US");
}

}  // namespace timon::detail
