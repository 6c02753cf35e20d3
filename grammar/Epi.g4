// The .epi language. docs/language.md describes it for modellers.
//
// A file is a list of logical lines, which LineSplitter cuts from the tokens. Each line is parsed on its own, from one of
// the entry rules below, so a mistake on one line can neither hide nor cause a message on another.
//
// After a change here, run grammar/regenerate.
grammar Epi;

// Entry rules

statement
    : (modelName | declarations | timeSpan | scenarioHeader | expectation | infectedOverride | dfeOverride | equation | flow) EOF
    ;

scenarioEntry  : (expectation | assignments) EOF;
expressionList : expression (COMMA expression)* EOF;

// Statements

modelName        : MODEL (name | title=STRING) description=STRING?;
declarations     : kind=(COMPARTMENT | PARAM | LET) declaration (COMMA declaration)*;
declaration      : name (EQUALS expression)? (IN range)? STRING?;
timeSpan         : TIME range;
scenarioHeader   : SCENARIO name STRING? OPEN_BRACE;
infectedOverride : INFECTED name (COMMA name)*;
dfeOverride      : DFE assignments;
expectation      : EXPECT quantity=(DFE | ENDEMIC | SENSITIVITY)? name EQUALS claim=expression (WITHIN tolerance=expression)?;
equation         : subject=name (PRIME | SLASH differential=name) EQUALS expression;

flow
    : (label=name COLON)? sources+=endpoint (COMMA sources+=endpoint)* ARROW target=endpoint
      AT expression (PER CAPITA)? (AS role=(INFECTION | TRANSITION))?
    ;

endpoint    : name | NUMBER;
assignments : assignment (COMMA assignment)*;
assignment  : name EQUALS expression;
range       : expression DOTS expression;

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
    : NUMBER                                                 # number
    | name OPEN (expression (COMMA expression)*)? CLOSE      # call
    | name                                                   # reference
    | OPEN expression CLOSE                                  # bracketed
    | IF expression THEN expression ELSE expression          # choice
    ;

// Only the six words of expressions are reserved. Every other keyword is also a name.
name
    : NAME | MODEL | COMPARTMENT | PARAM | LET | TIME | SCENARIO | EXPECT | INFECTED | DFE
    | ENDEMIC | SENSITIVITY | WITHIN | IN | PER | CAPITA | AS | INFECTION | TRANSITION
    ;

// Tokens. TokenFacts relies on the order of the three groups of words.

MODEL       : 'model';
COMPARTMENT : 'compartment';
PARAM       : 'param';
LET         : 'let';
TIME        : 'time';
SCENARIO    : 'scenario';
EXPECT      : 'expect';
INFECTED    : 'infected';
DFE         : 'dfe';

ENDEMIC     : 'endemic';
SENSITIVITY : 'sensitivity';
WITHIN      : 'within';
IN          : 'in';
PER         : 'per';
CAPITA      : 'capita';
AS          : 'as';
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
