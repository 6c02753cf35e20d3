// The .epi language. docs/language.md describes it for modellers.
//
// A file is a list of logical lines, which LineSplitter cuts from the tokens. Each line is parsed on its own, from one of
// the entry rules below, so a mistake on one line can neither hide nor cause a message on another.
//
// After a change here, run grammar/regenerate.
grammar Epi;

// A label such as 75+ is no expression. LabelTokens joins its pieces into this token before parsing.
tokens { LABEL }

// Entry rules

statement
    : ( modelName | declarations | indexSet | timeSpan | scenarioHeader | loopHeader | eventHeader | repeatHeader
      | expectation | infectedOverride | dfeOverride | equation | flow
      ) EOF
    ;

blockEntry     : (expectation | loopHeader | assignments) EOF;
eventEntry     : (expectation | loopHeader | changes) EOF;
expressionList : expression (COMMA expression)* EOF;

// Statements

modelName        : MODEL (name | title=STRING) description=STRING?;
declarations     : kind=(COMPARTMENT | PARAM | LET | INPUT) declaration (COMMA declaration)*;
declaration      : reference variables? (EQUALS expression)? manner=(STEPWISE | LINEAR | SIGNED)? (IN range)? STRING?;
variables        : OPEN name (COMMA name)* CLOSE;
indexSet         : INDEX name EQUALS expression (DOTS expression | (COMMA expression)*);
timeSpan         : TIME range;
scenarioHeader   : SCENARIO name STRING? OPEN_BRACE;
loopHeader       : FOR loop (COMMA loop)* OPEN_BRACE;
eventHeader      : (AT_TIME expression (COMMA expression)* | WHEN expression) OPEN_BRACE;
repeatHeader     : EVERY period=expression (FROM origin=expression)? (TO last=expression)? OPEN_BRACE;
infectedOverride : INFECTED reference (COMMA reference)*;
dfeOverride      : DFE assignments;
equation         : reference (PRIME | SLASH differential=name) EQUALS expression;

expectation
    : EXPECT quantity=(DFE | ENDEMIC | SENSITIVITY)? reference EQUALS claim=expression (WITHIN tolerance=expression)?
    ;

flow
    : (label=reference COLON)? sources+=endpoint (COMMA sources+=endpoint)* ARROW target=endpoint
      AT expression (PER CAPITA)? (AS role=(INFECTION | TRANSITION))?
    ;

endpoint    : reference | NUMBER;
changes     : change (COMMA change)*;
change      : assignment | flow;
assignments : assignment (COMMA assignment)*;
assignment  : reference EQUALS expression;
range       : expression DOTS expression;
loop        : name IN expression (DOTS expression)?;
reference   : name (OPEN_SQUARE expression (COMMA expression)* CLOSE_SQUARE)?;

// Expressions, from the loosest binding to the tightest. Chains are lists, so a long sum does not make a deep tree.

expression  : conjunction (OR conjunction)*;
conjunction : negation (AND negation)*;
negation    : NOT negation | comparison;
comparison  : sum (operators+=(LESS | LESS_OR_EQUAL | GREATER | GREATER_OR_EQUAL | SAME | DIFFERENT) sum)*;
sum         : product (operators+=(PLUS | MINUS) product)*;
product     : signed (operators+=(STAR | SLASH) signed)*;
signed      : sign=(PLUS | MINUS) signed | power;
power       : primary SUPERSCRIPT? (CARET signed)?;

primary
    : NUMBER                                                     # number
    | (STRING | LABEL)                                           # text
    | name OPEN loop (COMMA loop)* COLON expression CLOSE        # summation
    | name OPEN (argument (COMMA argument)*)? CLOSE              # call
    | reference                                                  # variable
    | OPEN expression CLOSE                                      # bracketed
    | OPEN_SQUARE expression (COMMA expression)* CLOSE_SQUARE    # list
    | IF expression THEN expression ELSE expression              # choice
    ;

// An option of csv(…) has a name, and incidence(…) can take the two ends of a flow.
argument : (name EQUALS)? expression (ARROW target=expression)?;

// Only the six words of expressions are reserved. Every other keyword is also a name.
name
    : NAME | MODEL | COMPARTMENT | PARAM | LET | INPUT | INDEX | TIME | SCENARIO | FOR | AT_TIME | WHEN | EVERY | EXPECT
    | INFECTED | DFE | ENDEMIC | SENSITIVITY | WITHIN | IN | FROM | TO | PER | CAPITA | AS | STEPWISE | LINEAR | SIGNED
    | INFECTION | TRANSITION
    ;

// Tokens. Token.cs relies on the order of the three groups of words.

MODEL       : 'model';
COMPARTMENT : 'compartment';
PARAM       : 'param';
LET         : 'let';
INPUT       : 'input';
INDEX       : 'index';
TIME        : 'time';
SCENARIO    : 'scenario';
FOR         : 'for';
AT_TIME     : 'at';
WHEN        : 'when';
EVERY       : 'every';
EXPECT      : 'expect';
INFECTED    : 'infected';
DFE         : 'dfe';

ENDEMIC     : 'endemic';
SENSITIVITY : 'sensitivity';
WITHIN      : 'within';
IN          : 'in';
FROM        : 'from';
TO          : 'to';
PER         : 'per';
CAPITA      : 'capita';
AS          : 'as';
STEPWISE    : 'stepwise';
LINEAR      : 'linear';
SIGNED      : 'signed';
INFECTION   : 'infection';
TRANSITION  : 'transition';

IF   : 'if';
THEN : 'then';
ELSE : 'else';
AND  : 'and';
OR   : 'or';
NOT  : 'not';

NAME   : [\p{L}_] [\p{L}\p{Nd}\p{Mn}_₀-₉]*;
NUMBER : (DIGITS ('.' DIGITS)? | '.' DIGITS) ([eE] ('+' | DASH)? DIGITS)?;
STRING : OPEN_QUOTE ~["“”\r\n]* ["“”] | '‘' ~[’\r\n]* '’';

// Each operator also has the forms that come from pasting out of a PDF.
ARROW            : DASH '>' | [→⟶];
PLUS             : '+';
MINUS            : DASH;
STAR             : [*·×⋅∗∙];
SLASH            : [/÷⁄∕];
CARET            : '^' | '**';
SUPERSCRIPT      : [⁺⁻]? [⁰¹²³⁴⁵⁶⁷⁸⁹]+;
LESS             : '<';
LESS_OR_EQUAL    : '<=' | [≤⩽];
GREATER          : '>';
GREATER_OR_EQUAL : '>=' | [≥⩾];
SAME             : '==';
DIFFERENT        : '!=' | '≠';
EQUALS           : '=';
AT               : '@';
DOTS             : '..';
COMMA            : ',';
COLON            : ':';
PRIME            : ['’′];
OPEN             : '(';
CLOSE            : ')';
OPEN_SQUARE      : '[';
CLOSE_SQUARE     : ']';
OPEN_BRACE       : '{';
CLOSE_BRACE      : '}';

NEWLINE : '\r'? '\n' | '\r';
COMMENT : '#' ~[\r\n]* -> channel(HIDDEN);
SPACE   : [\t\f\p{Zs}\u00AD\u200B-\u200F\u2060\u2061\uFEFF]+ -> skip;

// The lexer never fails: what it does not know becomes a token, and the parser's advice explains it.
UNCLOSED_STRING : OPEN_QUOTE ~["“”\r\n]*;
UNKNOWN         : .;

fragment DIGITS     : [0-9]+;
fragment DASH       : [\-−–‐‑];
fragment OPEN_QUOTE : ["“”„];
