// For tree-sitter, which stops at the first of this grammar's conflicts. lrdbg shows all three.
//
// Try: `lrdbg fix` for the `prec` calls and the entry of `conflicts` that it needs.

// lrdbg: %sample if (a) b[1 + 2 * 3]; else int[] c;

export default grammar({
  name: 'blocks',
  extras: $ => [/\s/, $.comment],
  word: $ => $.name,

  rules: {
    program: $ => repeat($._statement),

    _statement: $ => choice($.condition, $.declaration, seq($._value, ';')),
    condition: $ => seq('if', '(', $._value, ')', $._statement, optional(seq('else', $._statement))),
    declaration: $ => seq(field('type', $._type), field('name', $.name), ';'),

    _type: $ => choice($.name, $.array),
    array: $ => seq($._type, '[', ']'),

    _value: $ => choice($.name, $.number, $.binary, $.element),
    binary: $ => choice(
      seq($._value, '+', $._value),
      seq($._value, '*', $._value),
    ),
    element: $ => prec(5, seq($._value, '[', $._value, ']')),

    name: $ => /[a-z]+/,
    number: $ => /\d+/,
    comment: $ => /#.*/,
  },
});
