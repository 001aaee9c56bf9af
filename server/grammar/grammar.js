/**
 * Luau 0.735, with the syntax of definition files.
 *
 * The grammar is LR(1): it declares no conflicts, so the parser never forks. Rules that need context,
 * such as where `break` may stand, are checked when the tree is lowered.
 */

const PREC = { if: 1, or: 2, and: 3, compare: 4, concat: 5, add: 6, multiply: 7, unary: 8, power: 9, suffix: 10 };

const RESERVED = [
  'and', 'break', 'do', 'else', 'elseif', 'end', 'false', 'for', 'function', 'if', 'in', 'local', 'nil', 'not',
  'or', 'repeat', 'return', 'then', 'true', 'until', 'while',
];

const list = (item, separator = ',') => seq(item, repeat(seq(separator, item)));
const fields = item => seq(list(item, choice(',', ';')), optional(choice(',', ';')));
const quoted = quote => new RegExp(`${quote}([^${quote}\\\\\\r\\n]|\\\\z[ \\t\\r\\n\\v\\f]*|\\\\\\r\\n|\\\\[^z])*${quote}`);

/** A name, in a place where the given contextual keywords could also stand. */
const nameOr = ($, ...keywords) => choice($.identifier, ...keywords.map(word => alias(word, $.identifier)));

module.exports = grammar({
  name: 'luau',

  word: $ => $.identifier,
  reserved: { global: _ => RESERVED },
  externals: $ => [$.comment, $._long_string, $.string_content, $._error_sentinel],
  extras: $ => [/[ \t\r\n\v\f]/, $.comment],

  inline: $ => [
    $._statement, $._last_statement, $._name, $._prefix, $._simple_expression, $._expressions, $._function_body,
    $._call_arguments, $._table_entry, $._pack_tail, $._type_or_pack, $._list_type, $._property_name,
  ],

  rules: {
    chunk: $ => seq(optional($.shebang), optional($.block)),

    shebang: _ => /#![^\n]*/,

    block: $ => choice(
      seq(repeat1(seq($._statement, optional(';'))), optional(seq($._last_statement, optional(';')))),
      seq($._last_statement, optional(';')),
    ),

    // Statements

    _statement: $ => choice(
      $.local_declaration,
      $.local_function,
      $.function_declaration,
      $.assignment,
      $.compound_assignment,
      $.call,
      $.do_statement,
      $.if_statement,
      $.while_statement,
      $.repeat_statement,
      $.numeric_for,
      $.generic_for,
      $.type_alias,
      $.type_function,
      $.declare_global,
      $.declare_function,
      $.declare_extern,
    ),

    _last_statement: $ => choice($.return_statement, $.break_statement, $.continue_statement),

    local_declaration: $ => seq(choice('local', 'const'), list($.binding), optional(seq('=', $._expressions))),

    binding: $ => seq(field('name', $.identifier), optional(seq(':', field('type', $._type)))),

    local_function: $ => seq(
      optional($.attributes), choice('local', 'const'), 'function', field('name', $.identifier), $._function_body,
    ),

    function_declaration: $ => seq(optional($.attributes), 'function', field('name', $.function_name), $._function_body),

    function_name: $ => seq(list($.identifier, '.'), optional(seq(':', alias($.identifier, $.method_name)))),

    _function_body: $ => seq($.signature, optional(field('body', $.block)), 'end'),

    signature: $ => seq(optional($.generics), $.parameters, optional(seq(':', field('returns', $._type_or_pack)))),

    parameters: $ => seq(
      '(',
      optional(choice(seq(list($.binding), optional(seq(',', $.variadic_parameter))), $.variadic_parameter)),
      ')',
    ),

    variadic_parameter: $ => seq($.varargs, optional(seq(':', field('type', choice($._type, $.generic_pack))))),

    attributes: $ => repeat1(choice($.attribute, seq('@[', list($.listed_attribute), ']'))),

    attribute: _ => /@[A-Za-z_][A-Za-z0-9_]*/,

    listed_attribute: $ => seq(field('name', $.identifier), optional($._call_arguments)),

    assignment: $ => seq(list(field('target', $._prefix)), '=', $._expressions),

    compound_assignment: $ => seq(
      field('target', $._prefix),
      field('operator', choice('+=', '-=', '*=', '/=', '//=', '%=', '^=', '..=')),
      $._expression,
    ),

    do_statement: $ => seq('do', optional($.block), 'end'),

    if_statement: $ => seq(
      'if',
      list(seq(field('condition', $._expression), 'then', optional($.block)), 'elseif'),
      optional(seq('else', optional($.block))),
      'end',
    ),

    while_statement: $ => seq('while', field('condition', $._expression), 'do', optional($.block), 'end'),

    repeat_statement: $ => seq('repeat', optional($.block), 'until', field('condition', $._expression)),

    numeric_for: $ => seq(
      'for', $.binding, '=', $._expression, ',', $._expression, optional(seq(',', $._expression)),
      'do', optional($.block), 'end',
    ),

    generic_for: $ => seq('for', list($.binding), 'in', $._expressions, 'do', optional($.block), 'end'),

    return_statement: $ => seq('return', optional($._expressions)),

    break_statement: _ => 'break',

    continue_statement: _ => 'continue',

    type_alias: $ => seq(
      optional('export'), 'type', field('name', $.identifier), optional($.generics), '=', field('type', $._type),
    ),

    type_function: $ => seq(optional('export'), 'type', 'function', field('name', $.identifier), $._function_body),

    // Definition files

    declare_global: $ => seq('declare', field('name', nameOr($, 'class', 'extern')), ':', field('type', $._type)),

    declare_function: $ => seq(optional($.attributes), 'declare', 'function', field('name', $.identifier), $.signature),

    declare_extern: $ => seq(
      'declare',
      choice(seq('extern', 'type', $._extern_name, 'with'), seq('class', $._extern_name)),
      repeat(choice($.property_type, $.indexer_type, $.declare_method)),
      'end',
    ),

    _extern_name: $ => seq(field('name', $.identifier), optional(seq('extends', field('parent', $.identifier)))),

    declare_method: $ => seq(optional($.attributes), 'function', field('name', $.identifier), $.signature),

    // Expressions

    _expressions: $ => list($._expression),

    _expression: $ => choice($._simple_expression, $.cast, $.unary, $.binary, $.if_expression),

    _simple_expression: $ => choice(
      $.nil, $.true, $.false, $.number, $.string, $.interpolated_string, $.varargs, $.function_expression, $.table,
      $._prefix,
    ),

    _prefix: $ => choice($._name, $.field, $.index, $.call, $.instantiation, $.group),

    _name: $ => nameOr($, 'type', 'export', 'const', 'continue', 'declare'),

    group: $ => seq('(', $._expression, ')'),

    field: $ => seq(field('owner', $._prefix), '.', field('name', $.identifier)),

    index: $ => seq(field('owner', $._prefix), '[', field('key', $._expression), ']'),

    call: $ => prec(PREC.suffix, seq(
      field('callee', $._prefix),
      optional(seq(':', alias($.identifier, $.method_name), optional(alias($._explicit_types, $.type_arguments)))),
      $._call_arguments,
    )),

    _call_arguments: $ => choice($.arguments, $.string, $.table),

    arguments: $ => seq('(', optional($._expressions), ')'),

    instantiation: $ => seq(field('callee', $._prefix), alias($._explicit_types, $.type_arguments)),

    _explicit_types: $ => seq('<<', optional(list($._type_or_pack)), '>', '>'),

    function_expression: $ => seq(optional($.attributes), 'function', $._function_body),

    table: $ => seq('{', optional(fields($._table_entry)), '}'),

    _table_entry: $ => choice($.named_entry, $.keyed_entry, $._expression),

    named_entry: $ => seq(field('name', $._name), '=', field('value', $._expression)),

    keyed_entry: $ => seq('[', field('key', $._expression), ']', '=', field('value', $._expression)),

    cast: $ => seq($._simple_expression, '::', field('type', $._type)),

    unary: $ => prec(PREC.unary, seq(field('operator', choice('not', '-', '#')), $._expression)),

    binary: $ => choice(...[
      [prec.left, PREC.or, 'or'],
      [prec.left, PREC.and, 'and'],
      [prec.left, PREC.compare, choice('==', '~=', '<', '<=', '>', '>=')],
      [prec.right, PREC.concat, '..'],
      [prec.left, PREC.add, choice('+', '-')],
      [prec.left, PREC.multiply, choice('*', '/', '//', '%')],
      [prec.right, PREC.power, '^'],
    ].map(([associate, level, operator]) => associate(level, seq(
      field('left', $._expression), field('operator', operator), field('right', $._expression),
    )))),

    if_expression: $ => prec.right(PREC.if, seq(
      'if', list(seq(field('condition', $._expression), 'then', $._expression), 'elseif'), 'else', $._expression,
    )),

    nil: _ => 'nil',
    true: _ => 'true',
    false: _ => 'false',
    varargs: _ => '...',
    identifier: _ => /[A-Za-z_][A-Za-z0-9_]*/,

    // As greedy as Luau's lexer, so that `1..2` and `3x` are each one malformed number.
    number: _ => /\.?[0-9][0-9._]*([eE][+-]?)?[A-Za-z0-9_]*/,

    string: $ => choice($._quoted_string, $._long_string),

    _quoted_string: _ => token(choice(quoted('"'), quoted("'"))),

    interpolated_string: $ => seq('`', repeat(choice($.string_content, $.interpolation)), token.immediate('`')),

    interpolation: $ => seq(token.immediate('{'), $._expression, '}'),

    // Types

    _type: $ => prec.right(choice($._simple_type, $.composite_type)),

    _simple_type: $ => choice(
      $.type_name, $.nil, $.true, $.false, $.string, $.typeof_type, $.table_type, $.function_type, $.group_type,
    ),

    // A union, an intersection or an optional. Luau reads all three as one flat list.
    composite_type: $ => prec.right(choice(
      seq($._simple_type, repeat1($._type_suffix)),
      seq(choice('|', '&'), $._simple_type, repeat($._type_suffix)),
    )),

    _type_suffix: $ => choice('?', seq(choice('|', '&'), $._simple_type)),

    type_name: $ => prec.right(seq(
      optional(seq(field('module', $.identifier), '.')), field('name', $.identifier), optional($.type_arguments),
    )),

    type_arguments: $ => seq('<', optional(list($._type_or_pack)), '>'),

    typeof_type: $ => seq('typeof', '(', $._expression, ')'),

    table_type: $ => seq('{', optional(choice(fields(choice($.property_type, $.indexer_type)), $.element_type)), '}'),

    property_type: $ => seq(optional($.access), field('name', $._property_name), ':', field('type', $._type)),

    _property_name: $ => nameOr($, 'read', 'write', 'typeof'),

    indexer_type: $ => seq(optional($.access), '[', field('key', $._type), ']', ':', field('type', $._type)),

    element_type: $ => seq(optional($.access), field('type', $._type)),

    access: _ => choice('read', 'write'),

    function_type: $ => seq(
      optional($.attributes),
      optional($.generics),
      field('parameters', choice($.group_type, $.type_list)),
      '->',
      field('returns', $._type_or_pack),
    ),

    group_type: $ => seq('(', $._type, ')'),

    // Every parenthesised list but `(T)`, which may be a pack or a type, and so has a rule of its own.
    type_list: $ => seq(
      '(',
      optional(choice(
        $._pack_tail,
        $.named_type,
        seq(repeat1(seq($._list_type, ',')), choice($._list_type, $._pack_tail)),
      )),
      ')',
    ),

    _list_type: $ => choice($._type, $.named_type),

    named_type: $ => seq(field('name', nameOr($, 'typeof')), ':', field('type', $._type)),

    _type_or_pack: $ => choice($._type, $.type_list, $._pack_tail),

    _pack_tail: $ => choice($.variadic_pack, $.generic_pack),

    variadic_pack: $ => seq('...', $._type),

    generic_pack: $ => seq(field('name', $.identifier), '...'),

    generics: $ => seq('<', list($.generic), '>'),

    generic: $ => seq(
      choice(field('name', $.identifier), $.generic_pack), optional(seq('=', field('default', $._type_or_pack))),
    ),
  },
});
