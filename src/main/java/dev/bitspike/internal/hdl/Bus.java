package dev.bitspike.internal.hdl;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** One port of an adapter, with the columns that are packed into it, the first in the low bits. */
public record Bus(String port, List<VectorColumn> parts) {
    /** In the order of their first columns. A column with no port is left out. */
    public static List<Bus> of(List<VectorColumn> columns) {
        return columns.stream()
                .filter(column -> !column.port().isEmpty())
                .collect(Collectors.groupingBy(VectorColumn::port, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(each -> new Bus(each.getKey(), each.getValue()))
                .toList();
    }

    public boolean isOutput() {
        return parts.get(0).isOutput();
    }

    public int bits() {
        return parts.stream().mapToInt(VectorColumn::bits).sum();
    }

    /** The place of a column's lowest bit. */
    public int offset(VectorColumn column) {
        return parts.subList(0, parts.indexOf(column)).stream()
                .mapToInt(VectorColumn::bits)
                .sum();
    }

    /** Whether it is one wire in VHDL, and not a vector of one. */
    public boolean isScalar() {
        return bits() == 1 && (port.equals("spike_o") || parts.get(0).name().equals("reset"));
    }

    /** The constant that the parameter files give its width in, without {@code BS_}. A state's two ports share it. */
    public String widthName() {
        return port.substring(0, port.length() - 2).toUpperCase(Locale.ROOT) + "_WIDTH";
    }
}
