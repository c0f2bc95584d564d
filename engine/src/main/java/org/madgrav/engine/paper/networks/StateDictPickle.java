package org.madgrav.engine.paper.networks;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.madgrav.engine.io.BadInputException;
import org.madgrav.engine.io.InputFiles;
import org.madgrav.engine.io.NumberType;

/**
 * The part of Python's pickle protocol 2 that describes a dictionary of tensors. A pickle is a program; this machine
 * runs nothing, and knows only a fixed list of names.
 */
final class StateDictPickle {
    /** An entry of the archive's data folder. */
    record Storage(String key, NumberType type, long count) {}

    /** Where a tensor's elements lie in a storage; all in elements. */
    record View(Storage storage, long offset, long[] shape, long[] strides) {}

    private record Tuple(List<Object> items) {}

    private record Dict(Map<String, Object> entries) {}

    private enum Symbol {
        NONE,
        ORDERED_DICT,
        REBUILD_TENSOR,
        REBUILD_PARAMETER
    }

    private static final Map<String, Object> GLOBALS = Map.of(
            "collections.OrderedDict", Symbol.ORDERED_DICT,
            "torch._utils._rebuild_tensor_v2", Symbol.REBUILD_TENSOR,
            "torch._utils._rebuild_parameter", Symbol.REBUILD_PARAMETER,
            "torch.FloatStorage", NumberType.FLOAT32,
            "torch.DoubleStorage", NumberType.FLOAT64,
            "torch.IntStorage", NumberType.INT32,
            "torch.LongStorage", NumberType.INT64);
    private static final int MAX_DIMENSIONS = 8;

    private final Path file;
    private final ByteBuffer program;
    private final List<Object> stack = new ArrayList<>();
    private final Deque<Integer> marks = new ArrayDeque<>();
    private final Map<Integer, Object> memo = new HashMap<>();

    private StateDictPickle(Path file, byte[] pickle) {
        this.file = file;
        program = ByteBuffer.wrap(pickle).order(ByteOrder.LITTLE_ENDIAN);
    }

    static Map<String, View> parse(Path file, byte[] pickle) {
        var machine = new StateDictPickle(file, pickle);
        try {
            return machine.run();
        } catch (BufferUnderflowException e) {
            throw machine.refusal("its pickle ends early");
        }
    }

    private Map<String, View> run() {
        for (int opcode = nextByte(); opcode != '.'; opcode = nextByte()) {
            step(opcode);
        }
        Map<String, View> views = new LinkedHashMap<>();
        as(Dict.class, pop()).entries().forEach((name, value) -> {
            if (!(value instanceof View view)) {
                throw refusal(InputFiles.quote(name) + " is not a tensor");
            }
            views.put(name, view);
        });
        return views;
    }

    private void step(int opcode) {
        switch (opcode) {
            case 0x80 -> nextByte(); // PROTO
            case '(' -> marks.push(stack.size());
            case 'N' -> stack.add(Symbol.NONE);
            case 0x88, 0x89 -> stack.add(opcode == 0x88); // NEWTRUE, NEWFALSE
            case 'K' -> stack.add((long) nextByte());
            case 'M' -> stack.add(Short.toUnsignedLong(program.getShort()));
            case 'J' -> stack.add((long) program.getInt());
            case 'X' -> stack.add(text(program.getInt()));
            case 'c' -> stack.add(global(line() + "." + line()));
            case ')' -> stack.add(new Tuple(List.of()));
            case 0x85, 0x86, 0x87 -> stack.add(new Tuple(popFrom(stack.size() - (opcode - 0x84)))); // TUPLE1..3
            case 't' -> stack.add(new Tuple(popToMark()));
            case '}' -> stack.add(new Dict(new LinkedHashMap<>()));
            case 's' -> setItems(popFrom(stack.size() - 2));
            case 'u' -> setItems(popToMark());
            case 'q' -> memo.put(nextByte(), top());
            case 'r' -> memo.put(program.getInt(), top());
            case 'h' -> stack.add(recall(nextByte()));
            case 'j' -> stack.add(recall(program.getInt()));
            case 'Q' -> stack.add(storage(as(Tuple.class, pop()).items()));
            case 'R' -> {
                List<Object> arguments = as(Tuple.class, pop()).items();
                stack.add(call(as(Symbol.class, pop()), arguments));
            }
            case 'b' -> as(Dict.class, pop()); // BUILD: the modules' version numbers, which we do not need
            default -> throw refusal("it uses pickle opcode 0x" + Integer.toHexString(opcode));
        }
    }

    private Object global(String name) {
        Object known = GLOBALS.get(name);
        if (known == null) {
            throw refusal("it refers to " + InputFiles.quote(name));
        }
        return known;
    }

    private Object call(Symbol function, List<Object> arguments) {
        if (function == Symbol.ORDERED_DICT && arguments.isEmpty()) {
            return new Dict(new LinkedHashMap<>());
        }
        if (function == Symbol.REBUILD_PARAMETER && arguments.size() == 3) {
            return as(View.class, arguments.get(0));
        }
        // A seventh argument would mark the tensor as negated or conjugated.
        if (function == Symbol.REBUILD_TENSOR && arguments.size() == 6) {
            long[] shape = sizes(arguments.get(2));
            long[] strides = sizes(arguments.get(3));
            if (shape.length == strides.length) {
                return new View(as(Storage.class, arguments.get(0)), size(arguments.get(1)), shape, strides);
            }
        }
        throw malformed();
    }

    private Storage storage(List<Object> id) {
        if (id.size() != 5 || !"storage".equals(id.get(0))) {
            throw malformed();
        }
        return new Storage(as(String.class, id.get(2)), as(NumberType.class, id.get(1)), size(id.get(4)));
    }

    private long[] sizes(Object tuple) {
        List<Object> items = as(Tuple.class, tuple).items();
        if (items.size() > MAX_DIMENSIONS) {
            throw malformed();
        }
        return items.stream().mapToLong(this::size).toArray();
    }

    private long size(Object value) {
        long size = as(Long.class, value);
        if (size < 0) {
            throw malformed();
        }
        return size;
    }

    private void setItems(List<Object> keysAndValues) {
        if (keysAndValues.size() % 2 != 0) {
            throw malformed();
        }
        Map<String, Object> entries = as(Dict.class, top()).entries();
        for (int i = 0; i < keysAndValues.size(); i += 2) {
            entries.put(as(String.class, keysAndValues.get(i)), keysAndValues.get(i + 1));
        }
    }

    private Object recall(int slot) {
        Object value = memo.get(slot);
        if (value == null) {
            throw malformed();
        }
        return value;
    }

    private Object top() {
        if (stack.isEmpty()) {
            throw malformed();
        }
        return stack.get(stack.size() - 1);
    }

    private Object pop() {
        return popFrom(stack.size() - 1).get(0);
    }

    private List<Object> popToMark() {
        return popFrom(marks.isEmpty() ? -1 : marks.pop());
    }

    private List<Object> popFrom(int depth) {
        if (depth < 0 || depth > stack.size()) {
            throw malformed();
        }
        List<Object> above = stack.subList(depth, stack.size());
        List<Object> items = List.copyOf(above);
        above.clear();
        return items;
    }

    private int nextByte() {
        return Byte.toUnsignedInt(program.get());
    }

    private String text(int length) {
        if (length < 0 || length > program.remaining()) {
            throw malformed();
        }
        byte[] bytes = new byte[length];
        program.get(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }

    private String line() {
        var line = new StringBuilder();
        for (int c = nextByte(); c != '\n'; c = nextByte()) {
            line.append((char) c);
        }
        return line.toString();
    }

    private <T> T as(Class<T> type, Object value) {
        if (!type.isInstance(value)) {
            throw malformed();
        }
        return type.cast(value);
    }

    private BadInputException malformed() {
        return refusal("its pickle holds something unexpected at byte " + program.position());
    }

    private BadInputException refusal(String reason) {
        return new BadInputException(file, "is not a plain state_dict of tensors: " + reason);
    }
}
