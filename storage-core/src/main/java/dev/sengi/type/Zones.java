package dev.sengi.type;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.zone.ZoneRules;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds time zones by their names and abbreviations, in any case. */
public final class Zones {
    /** The abbreviations that PostgreSQL reads by default, each group after the offset or the zone that they stand for. */
    private static final String ABBREVIATION_TABLE = """
            -10 hst taht; -09:30 mart; -09 akst gamt; -08 akdt pst; -07 mst pdt; -06 cst galt mdt
            -05 act cdt cot est pet; -04 amt ast bot edt; -03:30 nft nst; -03 adt bra brt clst gft pmst pyst uyt wgt
            -02:30 ndt; -02 brst fnt pmdt uyst wgst; -01 azot egt fnst; +00 azost egst gmt uct ut utc wet z zulu
            +01 bst cet met mez wat wetdst; +02 bdst cest cetdst eet ist mest mesz metdst sast
            +03 eat eest eetdst fet idt; +03:30 irt; +04 msd mut ret sct; +04:30 aft; +05 must mvt pkt tft tjt uzt
            +05:45 npt; +06 almt bdt btt kgst pkst uzst xjt yekst; +06:30 mmt; +07 almst cxt ict wast
            +08 awst bnt bort cct hkt myt pht wadt; +08:45 acwst; +09 awsst jayt jst kst pwt ulast wdt
            +09:30 acst cast; +10 aest chut ddut kdt ligt mpt pgt trut yapt; +10:30 acdt acsst cadt lhst sadt
            +11 aedt aesst pont vut; +12 fjt gilt mht nzst nzt tvt wakt wft; +12:45 chast; +13 fjst nzdt tot
            +13:45 chadt; America/Argentina/Buenos_Aires arst art; America/Asuncion pyt; America/Caracas vet
            America/Guyana gyt; America/Santiago clt; Antarctica/Davis davt; Antarctica/Mawson mawt
            Asia/Anadyr anast anat; Asia/Ashgabat tmt; Asia/Baku azst azt; Asia/Bishkek kgt; Asia/Colombo lkt
            Asia/Irkutsk irkst irkt; Asia/Kamchatka petst pett; Asia/Krasnoyarsk krast krat; Asia/Magadan magst magt
            Asia/Novosibirsk novst novt; Asia/Omsk omsst omst; Asia/Singapore sgt; Asia/Tbilisi gest get
            Asia/Ulaanbaatar ulat; Asia/Vladivostok vlast vlat; Asia/Yakutsk yakst yakt; Asia/Yekaterinburg yekt
            Asia/Yerevan amst; Atlantic/Stanley fkst fkt; Australia/Lord_Howe lhdt; Europe/Moscow msk
            Europe/Volgograd volt; Indian/Chagos iot; Pacific/Easter easst east; Pacific/Fakaofo tkt
            Pacific/Kiritimati lint; Pacific/Kosrae kost; Pacific/Niue nut; Pacific/Rarotonga ckt
            """;

    /** The abbreviations that the time zone database prints. For other zones it prints the offset. */
    private static final Set<String> PRINTED =
            Set.of(("ACDT ACST ADT AEDT AEST AKDT AKST AST AWST BST CAT CDT CEST CET CST ChST EAT EDT EEST EET EST GMT"
                            + " HDT HKT HST IDT IST JST KST MDT MSD MSK MST NDT NST NZDT NZST PDT PKT PST SAST SST UTC WAT WEST WET WIB WIT WITA")
                    .split(" "));

    /** POSIX's form counts hours to the west, so {@code UTC+3} is three hours behind UTC. */
    private static final Pattern POSIX =
            Pattern.compile("(?:[^-+,\\d<]*|<[^>]*>)([+-]?)(\\d{1,3})(?::([0-5]?\\d)(?::([0-5]?\\d))?)?([a-z<].*)?");

    private static final Map<String, String> ABBREVIATIONS = new HashMap<>();
    /** By name in lower case. It starts with the zones that Java leaves out. */
    private static final Map<String, String> REGIONS =
            new HashMap<>(Map.of("est", "-05", "mst", "-07", "hst", "-10", "roc", "Asia/Taipei"));

    static {
        for (String entry : ABBREVIATION_TABLE.strip().split("[;\n]", -1)) {
            String[] words = entry.strip().split(" ", -1);
            for (int i = 1; i < words.length; i++) ABBREVIATIONS.put(words[i], words[0]);
        }
        for (String id : ZoneId.getAvailableZoneIds()) REGIONS.put(id.toLowerCase(Locale.ROOT), id);
    }

    private Zones() {}

    /**
     * The zone that {@code at time zone} means by the name; 22023 if there is none.
     *
     * @param when a reading of the clock near the time in question, since some abbreviations have changed their meaning
     */
    public static ZoneId find(String name, LocalDateTime when) {
        String lower = name.toLowerCase(Locale.ROOT);
        ZoneId zone = isAbbreviation(lower) ? ofAbbreviation(lower, when) : named(lower);
        if (zone == null) throw unknown(name);
        return zone;
    }

    /** So many seconds east of Greenwich; 22023 beyond 18 hours. */
    public static ZoneOffset east(long seconds) {
        if (Math.abs(seconds) <= ZoneOffset.MAX.getTotalSeconds()) return ZoneOffset.ofTotalSeconds((int) seconds);
        throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "a time zone's offset may be at most 18 hours");
    }

    /** What the zone is called at that instant, such as {@code CEST} or {@code -03}. */
    public static String abbreviationAt(Instant time, ZoneId zone) {
        if (zone.equals(ZoneOffset.UTC)) return "UTC";
        if (zone instanceof ZoneOffset fixed) return TimeText.format(fixed);
        ZoneRules rules = zone.getRules();
        if (!rules.isFixedOffset() && rules.previousTransition(time.plusNanos(1)) == null) return "LMT";
        String name = DateTimeFormatter.ofPattern("zzz", Locale.US).format(time.atZone(zone));
        return PRINTED.contains(name)
                ? name
                : TimeText.format(rules.getOffset(time)).replace(":", "");
    }

    static boolean isAbbreviation(String lower) {
        return ABBREVIATIONS.containsKey(lower);
    }

    static ZoneId ofAbbreviation(String lower, LocalDateTime when) {
        ZoneId zone = ZoneId.of(requireNonNull(ABBREVIATIONS.get(lower)));
        if (!lower.equals("msk")) return zone;
        // It names Moscow's standard time even in summer, and never the spells that Moscow spent further west.
        int standard =
                zone.getRules().getStandardOffset(Times.instant(when, zone)).getTotalSeconds();
        return ZoneOffset.ofTotalSeconds(Math.max(standard, 3 * 3600));
    }

    /** The time zone database's zone of that name, or else the zone that it is in POSIX's form. */
    static @Nullable ZoneId named(String lower) {
        String id = REGIONS.get(lower);
        if (id != null) return ZoneId.of(id);
        Matcher posix = POSIX.matcher(lower);
        if (!posix.matches()) return null;
        if (posix.group(5) != null) {
            throw TypeErrors.unsupported(
                    "the time zone " + TypeErrors.quoted(lower)
                            + " has its own rules for daylight saving, which is not supported; use a name such as Europe/Paris");
        }
        int west = 0;
        for (int i = 2; i <= 4; i++) west = 60 * west + (posix.group(i) == null ? 0 : Integer.parseInt(posix.group(i)));
        return east(posix.group(1).equals("-") ? west : -west);
    }

    static SengiException unknown(String name) {
        return new SengiException(
                SqlState.INVALID_PARAMETER_VALUE, "time zone " + TypeErrors.quoted(name) + " not recognized");
    }
}
