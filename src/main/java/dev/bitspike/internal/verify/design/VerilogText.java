package dev.bitspike.internal.verify.design;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What can be told from the text of a Verilog file, without compiling it. */
public final class VerilogText {
    private static final Pattern COMMENT = Pattern.compile("\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|//[^\\n]*|/\\*(?s:.*?)\\*/");
    private static final String PRAGMA =
            "(?://|/\\*)\\s*(?:synopsys|synthesis|pragma|cadence|xilinx|altera|exemplar|rtl_synthesis)\\s+";
    private static final String SWITCH = "(?:translate|synthesis)[_ ]";
    private static final Pattern LEFT_OUT = Pattern.compile(
            "(?is)" + PRAGMA + SWITCH + "off\\b.*?(?:" + PRAGMA + SWITCH + "on\\b(?:[ \\t]*\\*/|[^\\n]*)|\\z)");
    private static final Pattern CASE_PRAGMA =
            Pattern.compile("(//|/\\*)\\s*(?:pragma|cadence)(\\s+(?:parallel|full)_case)");
    private static final Pattern COMBINATIONAL = Pattern.compile("\\balways\\s*@\\s*(?:\\*|\\(\\s*\\*\\s*\\))");
    private static final Pattern LEVEL_SENSITIVE = Pattern.compile("\\balways\\s*@(?!\\s*\\(\\s*(?:pos|neg)edge\\b)");

    /** Where synthesis reads something else than a simulator does. */
    static final Pattern DIVERGENCE = Pattern.compile(
            "`(?:ifn?def|elsif)\\s+(?:SYNTHESIS|YOSYS|VERILATOR|__ICARUS__)\\b|\\b(?:translate|synthesis)_off\\b"
                    + "|\\b(?:parallel|full)_case\\b|\\b(?:unique0?|priority)\\s+case[xz]?\\b");

    private VerilogText() {}

    /** Blanks the comments, so that every other character keeps its position. */
    public static String withoutComments(String text) {
        return COMMENT.matcher(text)
                .replaceAll(found -> found.group().startsWith("\"")
                        ? Matcher.quoteReplacement(found.group())
                        : blank(found.group()));
    }

    private static String blank(String text) {
        return text.replaceAll("[^\\n]", " ");
    }

    /** The number of the line that holds a position, counted from 1. */
    public static int line(String text, int place) {
        return 1 + (int) text.chars().limit(place).filter(each -> each == '\n').count();
    }

    /** Obeys the pragmas that other synthesis tools know and Yosys does not. */
    public static String forSynthesis(String text) {
        return CASE_PRAGMA
                .matcher(LEFT_OUT.matcher(text).replaceAll(found -> blank(found.group())))
                .replaceAll("$1 synopsys$2");
    }

    /** Whether a block runs only once a signal changes, and so may never run. */
    public static boolean hasWaitingBlock(String text) {
        return LEVEL_SENSITIVE.matcher(text).find();
    }

    /** An {@code always_comb} runs at time 0, where an {@code always @*} waits for a change. */
    public static String withAlwaysComb(String text) {
        return COMBINATIONAL
                .matcher(text)
                .replaceAll(found -> "always_comb " + found.group().replaceAll("[^\\n]", ""));
    }
}
