#pragma once

#include <string_view>

#include "timon/core/text.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// Whether `word` names a time zone: `CEST`, `(PST)`, `UTC+2` or `Europe/Berlin`. Several zones
/// share an abbreviation, so none can stand for an offset. Rare ones that are more common as
/// labels, such as `GET`, are left out.
inline bool names_zone(std::string_view word) {
  constexpr std::string_view abbreviations =
      " ACDT ACST ACWST ADT AEDT AEST AET AKDT AKST ALMT AMST AMT ANAT AQTT ART AST AWDT AWST "
      "AZOST AZOT AZT BDT BNT BRST BRT BST BTT CAT CCT CDT CEDT CEST CET CHADT CHAST CHOT CHST "
      "CKT CLST CLT CST CT CVT CXT ChST EASST EAT ECT EDT EEDT EEST EET EGST EGT EST ET FET "
      "FJST FJT FKST FKT FNT GALT GAMT GFT GMT GST GYT HADT HAEC HAST HDT HKST HKT HNEC HOVT "
      "HST ICT IDT IRDT IRKT IRST IST JST KGT KOST KRAT KST LHDT LHST MAGT MDT MEST MESZ MET "
      "MEZ MHT MMT MSD MSK MST MT MVT MYT NCT NDT NFT NOVT NPT NRT NST NZDT NZST OESZ OEZ OMST "
      "ORAT PDT PETT PGT PHST PHT PKT PMDT PMST PST PT PWT PYST PYT SAKT SAMT SAST SBT SCT SGT "
      "SLST SRET SRT SST TAHT TAI TJT TKT TLT TMT TRT TVT ULAT UT UTC UYST UYT UZT VLAT VUT "
      "WAKT WAT WEDT WEST WESZ WET WEZ WFT WGST WGT WIB WIT WITA WST YAKT YEKT Z ";
  constexpr std::string_view areas =
      " Africa America Antarctica Arctic Asia Atlantic Australia Brazil Canada Chile Etc Europe "
      "Indian Mexico Pacific US ";
  while (word.starts_with('(') || word.starts_with('[')) word.remove_prefix(1);
  const std::string_view name = word.substr(0, word.find_first_of("+-/)],:0123456789"));
  const std::string_view rest = word.substr(name.size());
  const Text entry = concat({" ", name, " "});
  if (rest.starts_with('/')) return areas.find(entry) != std::string_view::npos;
  // An offset may follow, as in `GMT+01:00` or `EST5EDT`. `CAT5` is more likely a label.
  const bool has_offset =
      rest.find_first_of("+-") == 0 ? rest.size() > 1 && is_digit(rest[1]) : rest.ends_with("DT");
  const bool is_whole = has_offset || rest.find_first_not_of(")],:") == std::string_view::npos;
  return is_whole && (abbreviations.find(entry) != std::string_view::npos ||
                      spells(name, {"utc", "gmt", "cet", "cest", "eet", "eest", "bst", "est", "edt",
                                    "cst", "cdt", "mst", "mdt", "pst", "pdt", "jst"}));
}

}  // namespace timon::detail
