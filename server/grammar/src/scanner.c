// The tokens that a regular expression cannot describe. The scanner keeps no state between tokens.

#include "tree_sitter/parser.h"

enum TokenType { COMMENT, LONG_STRING, STRING_CONTENT, ERROR_SENTINEL };

static inline void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static inline bool accept(TSLexer *lexer, int32_t character) {
    if (lexer->lookahead != character) return false;
    advance(lexer);
    return true;
}

static inline bool is_space(int32_t character) { return character == ' ' || (character >= '\t' && character <= '\r'); }

static inline bool at_line_end(TSLexer *lexer) {
    return lexer->lookahead == '\n' || lexer->lookahead == '\r' || (lexer->lookahead == 0 && lexer->eof(lexer));
}

static uint32_t count_equals(TSLexer *lexer) {
    uint32_t count = 0;
    while (accept(lexer, '=')) count++;
    return count;
}

static bool open_long_bracket(TSLexer *lexer, uint32_t *level) {
    if (!accept(lexer, '[')) return false;
    *level = count_equals(lexer);
    return accept(lexer, '[');
}

static bool close_long_bracket(TSLexer *lexer, uint32_t level) {
    while (lexer->lookahead != 0 || !lexer->eof(lexer)) {
        if (!accept(lexer, ']')) {
            advance(lexer);
        } else if (count_equals(lexer) == level && accept(lexer, ']')) {
            return true;
        }
    }
    return false;
}

static bool scan_comment(TSLexer *lexer) {
    if (!accept(lexer, '-') || !accept(lexer, '-')) return false;
    uint32_t level;
    if (open_long_bracket(lexer, &level)) return close_long_bracket(lexer, level);
    while (!at_line_end(lexer)) advance(lexer);
    return true;
}

// After the backslash. Only an escape's extent matters here: lowering decodes and checks it.
static void scan_escape(TSLexer *lexer) {
    if (accept(lexer, 'z')) {
        while (is_space(lexer->lookahead)) advance(lexer);
    } else if (accept(lexer, 'u')) {
        accept(lexer, '{');
    } else if (accept(lexer, '\r')) {
        accept(lexer, '\n');
    } else if (!lexer->eof(lexer)) {
        advance(lexer);
    }
}

static bool scan_string_content(TSLexer *lexer) {
    bool found = false;
    while (lexer->lookahead != '`' && lexer->lookahead != '{' && !at_line_end(lexer)) {
        if (accept(lexer, '\\')) {
            scan_escape(lexer);
        } else {
            advance(lexer);
        }
        found = true;
    }
    return found;
}

bool tree_sitter_luau_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
    (void)payload;
    // During error recovery every token is valid, and any text would pass for the inside of a string.
    if (valid[STRING_CONTENT] && !valid[ERROR_SENTINEL]) {
        lexer->result_symbol = STRING_CONTENT;
        return scan_string_content(lexer);
    }
    while (is_space(lexer->lookahead)) lexer->advance(lexer, true);
    if (lexer->lookahead == '-') {
        lexer->result_symbol = COMMENT;
        return scan_comment(lexer);
    }
    // Even where no string is valid, so that `[[` is never read as two brackets.
    uint32_t level;
    lexer->result_symbol = LONG_STRING;
    return open_long_bracket(lexer, &level) && close_long_bracket(lexer, level);
}

void *tree_sitter_luau_external_scanner_create(void) { return NULL; }

void tree_sitter_luau_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_luau_external_scanner_serialize(void *payload, char *buffer) {
    (void)payload;
    (void)buffer;
    return 0;
}

void tree_sitter_luau_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
    (void)payload;
    (void)buffer;
    (void)length;
}
