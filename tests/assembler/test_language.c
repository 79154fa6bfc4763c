/* The assembler's language, and what it says of mistakes. */
#include "support/testing.h"

#include "workbench/assembler/assembler.h"
#include "workbench/opcodes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct example {
    const char *source, *outcome; /* the bytes in hex, or the message */
} example;

static void check_with(const assembler_request *request, const char *expected) {
    assembly done;
    failure why = {""};
    if (assemble(request, &done, &why)) {
        for (size_t i = 0; i < done.image.size && i < 100; i++) {
            snprintf(why.message + 2 * i, 3, "%02X", done.image.data[i]);
        }
        assembly_free(&done);
    }
    if (strcmp(why.message, expected) != 0) {
        fail_msg("%s\ngave \"%s\", not \"%s\"", request->text, why.message, expected);
    }
}

static void check_all(const example *examples) {
    for (; examples->source; examples++) {
        check_with(&(assembler_request){.path = "x", .text = examples->source}, examples->outcome);
    }
}

/* The expected codes come from Intel's bit patterns, not from the table. */
static void test_every_instruction(void **state) {
    (void)state;
    static const char *const registers[] = {"B", "C", "D", "E", "H", "L", "M", "A"};
    static const char *const pairs[] = {"B", "D", "H", "SP"}, *const pushed[] = {"B", "D", "H",
                                                                                 "PSW"};
    static const char *const digits[] = {"0", "1", "2", "3", "4", "5", "6", "7"};
    static const char *const tests[] = {"NZ", "Z", "NC", "C", "PO", "PE", "P", "M"};
    static const char *const sums[] = {"ADD", "ADC", "SUB", "SBB", "ANA", "XRA", "ORA", "CMP"};
    static const char *const quick[] = {"ADI", "ACI", "SUI", "SBI", "ANI", "XRI", "ORI", "CPI"};
    static const char *const of_a[] = {"RLC", "RRC", "RAL", "RAR", "DAA", "CMA", "STC", "CMC"};
    static const char *const direct[] = {"SHLD", "LHLD", "STA", "LDA"}, *const io[] = {"OUT", "IN"};
    static const char *const odd[] = {"XTHL", "XCHG", "DI", "EI"}, *const hl[] = {"PCHL", "SPHL"};
    static const char *const lone[] = {"NOP", "HLT", "JMP 1234h", "RET", "CALL 1234h"};
    static const struct {
        const char *before, *const *names, *after;
        int count, base, step;
        const char *operand;
    } groups[] = {
        {"INR ", registers, "", 8, 0x04, 8, ""},
        {"DCR ", registers, "", 8, 0x05, 8, ""},
        {"MVI ", registers, ",12h", 8, 0x06, 8, "12"},
        {"LXI ", pairs, ",1234h", 4, 0x01, 16, "3412"},
        {"INX ", pairs, "", 4, 0x03, 16, ""},
        {"DCX ", pairs, "", 4, 0x0B, 16, ""},
        {"DAD ", pairs, "", 4, 0x09, 16, ""},
        {"STAX ", pairs, "", 2, 0x02, 16, ""},
        {"LDAX ", pairs, "", 2, 0x0A, 16, ""},
        {"PUSH ", pushed, "", 4, 0xC5, 16, ""},
        {"POP ", pushed, "", 4, 0xC1, 16, ""},
        {"RST ", digits, "", 8, 0xC7, 8, ""},
        {"R", tests, "", 8, 0xC0, 8, ""},
        {"J", tests, " 1234h", 8, 0xC2, 8, "3412"},
        {"C", tests, " 1234h", 8, 0xC4, 8, "3412"},
        {"", quick, " 12h", 8, 0xC6, 8, "12"},
        {"", of_a, "", 8, 0x07, 8, ""},
        {"", direct, " 1234h", 4, 0x22, 8, "3412"},
        {"", io, " 12h", 2, 0xD3, 8, "12"},
        {"", odd, "", 4, 0xE3, 8, ""},
        {"", hl, "", 2, 0xE9, 16, ""},
        {"", lone, "", 2, 0x00, 0x76, ""},
        {"", lone + 2, "", 1, 0xC3, 0, "3412"},
        {"", lone + 3, "", 1, 0xC9, 0, ""},
        {"", lone + 4, "", 1, 0xCD, 0, "3412"},
    };
    char source[32], bytes_text[16];
    assembler_request request = {.path = "x", .text = source};
    int documented = 0;
    for (size_t g = 0; g < sizeof groups / sizeof *groups; g++) {
        for (int i = 0; i < groups[g].count; i++, documented++) {
            snprintf(source, sizeof source, "%s%s%s", groups[g].before, groups[g].names[i],
                     groups[g].after);
            snprintf(bytes_text, sizeof bytes_text, "%02X%s", groups[g].base + i * groups[g].step,
                     groups[g].operand);
            check_with(&request, bytes_text);
        }
    }
    for (int code = 0x40; code < 0xC0; code++, documented += code != 0x77) {
        snprintf(source, sizeof source, code < 0x80 ? "MOV %s,%s" : "%s %s",
                 (code < 0x80 ? registers : sums)[code >> 3 & 7], registers[code & 7]);
        snprintf(bytes_text, sizeof bytes_text, "%02X", code);
        check_with(&request, code == 0x76 ? "x:1: the 8080 has no MOV M,M" : bytes_text);
    }
    assert_int_equal(documented, 244);
    for (int code = 0; code < 256; code++) {
        documented -= !opcodes[code].undocumented;
    }
    assert_int_equal(documented, 0);
}

static void test_values(void **state) {
    (void)state;
    check_all((example[]){
        {"DB 12, 12d, 0Ch, 0x0C, $0C, 1100b, 0b1100, 14q, 14o, 0BH, 1_0", "0C0C0C0C0C0C0C0C0C0B0A"},
        {"DB 'a', '''', '\\', \"\\e\\x41\\\"\", ';', ','", "61275C1B41223B2C"},
        {"DB 1+2*3, (1+2)*3, 7/2, 7%4, -1, ~80h, 8-2-1, 1<<2+1, 6&3|8, 5^1",
         "07090303FF7F05080A04"},
        {"DB 1<2, 2<=1, 1==1, 1!=1, !0, 1&&2, 0||0, 2>1", "0100010001010001"},
        {"DW 1 EQ 1, -1 GT 1, NOT 1+1, 1 SHL 2+1, -2 SHR 8", "FFFFFFFFFDFF0500FF00"},
        {"DB HIGH 1234h, LOW 1234h, HIGH(1234h)+1, 147456000/2048000", "12341348"},
        {" ORG 10h\n DW $, $\n JMP $", "10001000C31400"},
        {"DB 256", "x:1: 256 is out of range for a byte (-256 to 255)"},
        {"DW 65536", "x:1: 65536 is out of range for a word (-65536 to 65535)"},
        {"DB 1/0", "x:1: division by zero"},
        {"DB 12G", "x:1: 12G is not a number of 32 bits or fewer"},
        {"DB (1", "x:1: a ) is missing"},
        {"DB 1 2", "x:1: unexpected \"2\" after a value"},
        {"DB 1,", "x:1: a value is missing"},
        {"DB 'open", "x:1: a string has no closing '"},
        {"DB 'ă'", "x:1: a string has a character that is not ASCII; write its code"},
        {"MVI A,'abc'", "x:1: a string of 3 characters is not a number"},
        {0},
    });
}

static void test_symbols(void **state) {
    (void)state;
    check_all((example[]){
        {"DB x\nx EQU y+1\ny EQU z\nz: DB 9", "0209"},
        {"a1: NOP\n.x: DB .x\na2:\n.x: DB .x, A1.X", "00010201"},
        {"n SET 1\n DB n\nn = n+1\n DB n", "0102"},
        {" DS size\n DB $\nsize EQU 3", "03"},
        {"end: JMP end\nset: CALL set", "C30000CD0300"},
        {" JMP strat\nstart:", "x:1: strat is not defined; did you mean start?"},
        {" DB p\np EQU missing", "x:2: missing is not defined"},
        {"p EQU q\nq EQU p\n DB 1", "x:1: the value of q depends on itself"},
        {"p: NOP\nP: NOP", "x:2: P is defined already, at x:1"},
        {" DB n\nn SET 1", "x:1: n is used before it is SET"},
        {" DS 1-p\np: NOP", "x:2: the value of p has not settled after 100 passes"},
        {"and: NOP", "x:1: and is an operator, and cannot be a name"},
        {" MVI A,B", "x:1: expected a value, not the register B"},
        {" MOV A,5", "x:1: MOV needs a register, not \"5\""},
        {" MOV A", "x:1: MOV takes 2 operands, not 1"},
        {" PUSH SP", "x:1: the 8080 has no PUSH SP"},
        {" RST 8", "x:1: 8 is out of range for RST (0 to 7)"},
        {"\n XHCG", "x:2: XHCG is no instruction, directive or macro; did you mean XCHG?"},
        {0},
    });
}

static void test_layout(void **state) {
    (void)state;
    check_all((example[]){
        {" ORG 5\n DB 1\n ORG 2\n DB 2", "02FFFF01"},
        {" DB 1\n ALIGN 4\n DB 2\n DS 2,7\n ALIGN 8,0\n DS 100", "01FFFFFF02070700"},
        {" CHECKSUM\n DS 1\n DB 3\n FILL 4", "FFFF03FF"},
        {" ORG 0FFFFh\n DB 1", "01"},
        {" ORG 0FFFFh\n DW 1", "x:2: the program runs past address FFFFh"},
        {" DW 1\n ORG 1\n NOP", "x:3: address 0001h has been filled already"},
        {" DW 1,2\n FILL 1", "x:2: the program is 3 bytes past 0001h already"},
        {" NOP\n ASSERT last < 1, \"too long\"\nlast:", "x:2: assertion failed: too long"},
        {"; nothing", "x has no instructions or data"},
        {0},
    });
}

static void test_conditions_and_macros(void **state) {
    (void)state;
    check_all((example[]){
        {" IF 0\n IF 1\n DB 1\n ELSE\n bad(\n ENDIF\n ELSEIF 2\n DB 2\n ELSE\n DB 3\n ENDIF", "02"},
        {" IF NOT 1\n DB 1\n ENDIF\n IF later\n DB 2\n ENDIF\nlater EQU 1", "02"},
        {" IFDEF x\n DB 1\n ENDIF\nx EQU 1\n IFDEF x\n DB 2\n ENDIF", "02"},
        {"m MACRO v\n.l: DB .l, v, 'v'\n ENDM\ntop:\n.l: NOP\n m .l\n m 5\n DB .l",
         "0001007604057600"},
        {"m MACRO name\nname: DB 1\nseen:: DB 2\n ENDM\n m mine\n DB mine, seen", "01020001"},
        {"m MACRO l\n LOCAL n\nn EQU 7\n DB l, n\n ENDM\n m <1,2>\n m 3", "0102070307"},
        {"m MACRO n\n IF n=0\n EXITM\n ENDIF\n DB n\n m (n-1)\n ENDM\n m 3", "030201"},
        {"m MACRO t,v\n J&t &v\nt&_at: DB v&6, k&v, v&v, v&&1\n ENDM\nk EQU 1\n m NZ,3\n DB nz_at",
         "C203000201030103"},
        {" REPT 2\nx: DB x\n REPT 2\n DB 9\n ENDM\n ENDM\n REPT 0\n bad\n ENDM", "000909030909"},
        {"m MACRO v\n MVI A,v\n ENDM\n m 300",
         "x:4: 300 is out of range for a byte (-256 to 255) (in macro m)"},
        {"m MACRO v\n ENDM\n m 1,2", "x:3: m takes at most 1 argument"},
        {" NOP\n IF 1\n NOP", "x:2: this IF has no ENDIF"},
        {" ENDIF", "x:1: ENDIF has no IF before it"},
        {"\nm MACRO\n NOP", "x:2: this MACRO has no ENDM"},
        {0},
    });
}

static void test_runaways_are_refused(void **state) {
    (void)state;
    check_all((example[]){
        {"m MACRO\n m\n m\n ENDM\n m",
         "x:5: includes and macros are nested more than 64 deep (in macro m)"},
        {"m MACRO v\n m v+v\n ENDM\n m 1",
         "x:4: a line is longer than 4094 characters (in macro m)"},
        {" REPT 65536\n REPT 65536\n ENDM\n ENDM",
         "x:3: the source expands past the limit of 48 MB"},
        {0},
    });
}

static void test_defines(void **state) {
    (void)state;
    assembler_request request = {.path = "x", .text = " DB p, q"};
    request.defines = (const char *[]){"p", "Q=P+10h", NULL};
    check_with(&request, "0111");
    request.defines = (const char *[]){"p=1/", NULL};
    check_with(&request, "-D p=1/: a value is missing");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_instruction),
        cmocka_unit_test(test_values),
        cmocka_unit_test(test_symbols),
        cmocka_unit_test(test_layout),
        cmocka_unit_test(test_conditions_and_macros),
        cmocka_unit_test(test_runaways_are_refused),
        cmocka_unit_test(test_defines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
