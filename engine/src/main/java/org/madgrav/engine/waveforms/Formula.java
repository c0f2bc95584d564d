package org.madgrav.engine.waveforms;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * An arithmetic expression of named variables. The notation has numbers, + − * / ^ and parentheses, and writes the
 * polynomial a + bx + cx² as {@code x[a, b, c]}, where the coefficients are expressions too.
 */
interface Formula {
    double of(Map<String, Double> variables);

    /** Reads expressions that are separated by semicolons. */
    static List<Formula> parse(String text) {
        return new Parser(text + "$").list(";", "$");
    }

    /** A recursive-descent parser. */
    final class Parser {
        private static final Pattern TOKEN = Pattern.compile("[\\d.]+|[a-zA-Z]+|\\S");

        private final Deque<String> tokens = new ArrayDeque<>();

        private Parser(String text) {
            TOKEN.matcher(text).results().map(MatchResult::group).forEach(tokens::add);
        }

        private List<Formula> list(String separator, String end) {
            List<Formula> items = new ArrayList<>();
            do {
                items.add(sum());
            } while (take(separator));
            expect(end);
            return items;
        }

        private Formula sum() {
            Formula first = product();
            // A minus is left in place, where it becomes the sign of the next term.
            if (take("+") || "-".equals(tokens.peek())) {
                Formula rest = sum();
                return variables -> first.of(variables) + rest.of(variables);
            }
            return first;
        }

        private Formula product() {
            Formula first = power();
            // Likewise a slash becomes the reciprocal of the next factor.
            if (take("*") || "/".equals(tokens.peek())) {
                Formula rest = product();
                return variables -> first.of(variables) * rest.of(variables);
            }
            return first;
        }

        private Formula power() {
            if (take("-")) {
                Formula operand = power();
                return variables -> -operand.of(variables);
            }
            if (take("/")) {
                Formula operand = power();
                return variables -> 1 / operand.of(variables);
            }
            Formula base = atom();
            if (take("^")) {
                Formula exponent = atom();
                return variables -> Math.pow(base.of(variables), exponent.of(variables));
            }
            return base;
        }

        private Formula atom() {
            if (take("(")) {
                Formula inner = sum();
                expect(")");
                return inner;
            }
            String token = tokens.remove();
            if (!Character.isLetter(token.charAt(0))) {
                double number = Double.parseDouble(token);
                return variables -> number;
            }
            Formula variable = variables -> Objects.requireNonNull(variables.get(token), token);
            if (!take("[")) {
                return variable;
            }
            List<Formula> terms = list(",", "]");
            return variables -> Polynomial.at(
                    variable.of(variables),
                    terms.stream().mapToDouble(term -> term.of(variables)).toArray());
        }

        private boolean take(String token) {
            return token.equals(tokens.peek()) && tokens.poll() != null;
        }

        private void expect(String token) {
            if (!take(token)) {
                throw new IllegalArgumentException("a formula needs " + token + " before " + String.join("", tokens));
            }
        }
    }
}
