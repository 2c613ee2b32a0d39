# Turns the preprocessed public headers into a C program that prints what a compiled caller relies on, a fact
# on each line: constants, prototypes, and the type and place of each field.

function trim(text) {
    gsub(/  +/, " ", text)
    sub(/^ /, "", text)
    sub(/ $/, "", text)
    return text
}

function show(label, value) {
    printf "    printf(\"%s%%lld\\n\", (long long)(%s));\n", label, value
}

function without_parameter_names(declaration,    start, rest) {
    start = match(declaration, /\([^*]/)
    if (!start)
        return declaration
    rest = substr(declaration, start)
    while (match(rest, /[ *][a-z_][a-z_0-9]*[,)[]/))
        rest = substr(rest, 1, RSTART) substr(rest, RSTART + RLENGTH - 1)
    gsub(/ ,/, ",", rest)
    gsub(/ \)/, ")", rest)
    return substr(declaration, 1, start - 1) rest
}

function describe_enum(name, body,    count, items, i) {
    count = split(body, items, ",")
    for (i = 1; i <= count; ++i) {
        if (match(items[i], /SSI_[A-Z_0-9]+/))
            show("enum " name " " substr(items[i], RSTART, RLENGTH) " = ", substr(items[i], RSTART, RLENGTH))
    }
}

# The members of an anonymous union count as fields of the struct round it.
function describe_struct(name, body,    count, fields, i, field, member) {
    if (body !~ /^ ?size_t size;/) # One that carries its own size may grow.
        show("struct " name " has size ", "sizeof(" name ")")
    gsub(/(union|struct) \{|\} ?;/, "", body)
    count = split(body, fields, ";")
    for (i = 1; i < count; ++i) {
        field = without_parameter_names(trim(fields[i]))
        member = field
        sub(/(\)|\[).*/, "", member)
        if (member ~ /[,}]/) {
            print "describe.awk: give each field of " name " a plain declaration of its own" > "/dev/stderr"
            exit 1
        }
        sub(/.*[ *]/, "", member)
        show("struct " name " has " field " at ", "offsetof(" name ", " member ")")
    }
}

function describe(declaration,    words, body) {
    split(declaration, words, " ")
    if (match(declaration, /\{.*\}/)) {
        body = substr(declaration, RSTART + 1, RLENGTH - 2)
        if (words[1] == "enum" || words[2] == "enum")
            describe_enum(words[1] == "enum" ? "-" : words[3], body)
        else
            describe_struct(words[3], body)
    } else if (sub(/^__attribute__\(\(visibility\("default"\)\)\) /, "", declaration)) {
        printf "    puts(\"function %s\");\n", without_parameter_names(declaration)
    }
}

BEGIN {
    print "#include <stdio.h>\nint main(void)\n{"
}

/^# [0-9]+ "/ {
    ours = $3 ~ /include\/ssi\/[a-z_]+\.h/
    next
}

/^#define SSI_[A-Z_0-9]+ [0-9(]/ && $2 !~ /^SSI_VERSION/ {
    show("constant " $2 " = ", $2)
}

ours && !/^#/ {
    text = text " " $0
}

END {
    gsub(/_Bool/, "bool", text)
    count = split(text, pieces, ";")
    for (piece = 1; piece < count; ++piece) {
        pending = pending pieces[piece]
        if (gsub(/\{/, "{", pending) > gsub(/\}/, "}", pending)) {
            pending = pending ";"
        } else {
            describe(trim(pending))
            pending = ""
        }
    }
    print "    return 0;\n}"
}
