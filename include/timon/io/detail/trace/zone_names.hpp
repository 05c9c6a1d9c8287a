#pragma once

#include <string_view>

#include "timon/core/text.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// Whether `word` names a time zone: `CEST`, `(PST)`, `UTC+2` or `Europe/Berlin`. Several zones
/// share an abbreviation, so none can stand for an offset.
inline bool names_zone(std::string_view word) {
  constexpr std::string_view abbreviations =
      " ACDT ACST ACT ACWST ADT AEDT AEST AET AFT AKDT AKST ALMT AMST AMT ANAT AQTT ART AST AWDT "
      "AWST AZOST AZOT AZT BDT BNT BOT BRST BRT BST BTT CAT CCT CDT CEDT CEST CET CHADT CHAST CHOT "
      "CHST CHUT CKT CLST CLT COT CST CT CVT CXT ChST EASST EAST EAT ECT EDT EEDT EEST EET EGST "
      "EGT "
      "EST ET FET FJST FJT FKST FKT FNT GALT GAMT GET GFT GILT GMT GST GYT HADT HAEC HAST HDT HKST "
      "HKT HNEC HOVT HST ICT IDT IOT IRDT IRKT IRST IST JST KGT KOST KRAT KST LHDT LHST LINT MAGT "
      "MART MDT MEST MESZ MET MEZ MHT MMT MSD MSK MST MT MUT MVT MYT NCT NDT NFT NOVT NPT NRT NST "
      "NUT NZDT NZST OESZ OEZ OMST ORAT PDT PET PETT PGT PHST PHT PKT PMDT PMST PONT PST PT PWT "
      "PYST PYT RET SAKT SAMT SAST SBT SCT SGT SLST SRET SRT SST TAHT TAI TJT TKT TLT TMT TOT TRT "
      "TVT ULAT UT UTC UYST UYT UZT VET VLAT VUT WAKT WAST WAT WEDT WEST WESZ WET WEZ WFT WGST WGT "
      "WIB WIT WITA WST YAKT YEKT Z ";
  constexpr std::string_view areas =
      " Africa America Antarctica Arctic Asia Atlantic Australia Brazil Canada Chile Etc Europe "
      "Indian Mexico Pacific US ";
  while (word.starts_with('(') || word.starts_with('[')) word.remove_prefix(1);
  const std::string_view name = word.substr(0, word.find_first_of("+-/)],:0123456789"));
  const std::string_view rest = word.substr(name.size());
  const Text entry = concat({" ", name, " "});
  if (rest.starts_with('/')) return areas.find(entry) != std::string_view::npos;
  // An offset may follow, as in `EST5EDT` or `GMT+01:00`. `CT1` is more likely a label.
  const bool is_whole =
      rest.find_first_not_of(")],:") == std::string_view::npos ||
      (name.size() > 2 &&
       rest.find_first_not_of("+-:0123456789)]CDEMPST") == std::string_view::npos &&
       rest.find_first_of("0123456789") < 2);
  return is_whole && (abbreviations.find(entry) != std::string_view::npos ||
                      spells(name, {"utc", "gmt", "cet", "cest", "eet", "eest", "bst", "est", "edt",
                                    "cst", "cdt", "mst", "mdt", "pst", "pdt", "jst"}));
}

}  // namespace timon::detail
