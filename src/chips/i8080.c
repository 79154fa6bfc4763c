#include "chips/i8080.h"

#include <stddef.h>

/* Everything is inlined into execute(), so that the registers stay in the host's registers and
 * the fields of each opcode are decoded by the compiler. */
#define INLINE static inline __attribute__((always_inline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)

enum { CY = I8080_CARRY, P = I8080_PARITY, AC = I8080_AUX_CARRY, Z = I8080_ZERO, S = I8080_SIGN };
enum { ALWAYS_SET = 0x02 };
enum { B, C, D, E, H, L, M, A };
enum { BC, DE, HL, SP, PSW = SP };
enum { ADD, ADC, SUB, SBB, ANA, XRA, ORA, CMP };

typedef struct core {
    i8080 *cpu;
    const i8080_bus *bus;
    const uint8_t *const *code; /* the bus's ready pages; none while an interrupt is acknowledged */
    int64_t t;
    uint16_t pc, sp, bc, de, hl;
    uint8_t a, f;
} core;

static const uint8_t *const no_pages[256];

/* ---- Machine cycles ---- */

typedef struct answer {
    int64_t end; /* the T-state after T3 */
    uint8_t data;
} answer;

static __attribute__((noinline)) answer call_bus(const i8080_bus *bus, int64_t t, uint8_t status,
                                                 uint16_t address, uint8_t data) {
    i8080_cycle cycle = {.t = t, .address = address, .status = status, .data = data};
    bus->cycle(bus->context, &cycle);
    return (answer){t + 3 + cycle.waits, cycle.data};
}

INLINE uint8_t bus_cycle(core *c, uint8_t status, uint16_t address, uint8_t data) {
    answer got = call_bus(c->bus, c->t, status, address, data);
    c->t = got.end;
    return got.data;
}

INLINE void wait_in_rhythm(core *c) {
    c->t += c->bus->rhythm.waits[i8080_beat(&c->bus->rhythm, c->t)];
}

INLINE uint8_t read_cycle(core *c, uint8_t status, uint16_t address) {
    const uint8_t *page = c->bus->ready.read[address >> 8];
    if (!LIKELY(page)) {
        page = c->bus->waiting.read[address >> 8];
        if (!LIKELY(page)) {
            return bus_cycle(c, status, address, 0xFF);
        }
        wait_in_rhythm(c);
    }
    c->t += 3;
    return page[address & 0xFF];
}

INLINE void write_cycle(core *c, uint8_t status, uint16_t address, uint8_t data) {
    uint8_t *page = c->bus->ready.write[address >> 8];
    if (!LIKELY(page)) {
        page = c->bus->waiting.write[address >> 8];
        if (!LIKELY(page)) {
            bus_cycle(c, status, address, data);
            return;
        }
        wait_in_rhythm(c);
    }
    c->t += 3;
    page[address & 0xFF] = data;
}

/* States in which the CPU works inside and the bus is quiet. */
INLINE void idle(core *c, int states) {
    c->t += states;
}

INLINE uint8_t fetch(core *c) {
    c->cpu->instruction = c->pc;
    uint8_t opcode = read_cycle(c, I8080_FETCH, c->pc++);
    idle(c, 1);
    return opcode;
}

INLINE uint8_t operand(core *c) {
    const uint8_t *page = c->code[c->pc >> 8];
    if (LIKELY(page)) {
        c->t += 3;
        return page[c->pc++ & 0xFF];
    }
    if (c->code == no_pages) {
        return bus_cycle(c, I8080_ACKNOWLEDGE_OPERAND, c->pc, 0xFF);
    }
    return bus_cycle(c, I8080_READ, c->pc++, 0xFF);
}

INLINE uint16_t word(uint8_t high, uint8_t low) {
    return (uint16_t)(high << 8 | low);
}

INLINE uint16_t operand_word(core *c) {
    uint8_t low = operand(c);
    return word(operand(c), low);
}

INLINE void push_word(core *c, uint16_t value) {
    write_cycle(c, I8080_STACK_WRITE, --c->sp, (uint8_t)(value >> 8));
    write_cycle(c, I8080_STACK_WRITE, --c->sp, (uint8_t)value);
}

INLINE uint16_t pop_word(core *c) {
    uint8_t low = read_cycle(c, I8080_STACK_READ, c->sp++);
    return word(read_cycle(c, I8080_STACK_READ, c->sp++), low);
}

/* ---- Registers, by the fields of an opcode ---- */

INLINE int source(int op) {
    return op & 7;
}

INLINE int target(int op) {
    return op >> 3 & 7;
}

INLINE int pair_field(int op) {
    return op >> 4 & 3;
}

INLINE uint16_t *pair(core *c, int number) {
    return number == BC ? &c->bc : number == DE ? &c->de : number == HL ? &c->hl : &c->sp;
}

INLINE uint8_t get(core *c, int r) {
    if (r == A) {
        return c->a;
    }
    if (r == M) {
        return read_cycle(c, I8080_READ, c->hl);
    }
    return (uint8_t)(*pair(c, r / 2) >> (r % 2 ? 0 : 8));
}

INLINE void put(core *c, int r, uint8_t value) {
    if (r == A) {
        c->a = value;
    } else if (r == M) {
        write_cycle(c, I8080_WRITE, c->hl, value);
    } else {
        uint16_t *both = pair(c, r / 2);
        *both = r % 2 ? word((uint8_t)(*both >> 8), value) : word(value, (uint8_t)*both);
    }
}

/* NZ, Z, NC, C, PO, PE, P, M */
INLINE bool condition(const core *c, int op) {
    int flag = pair_field(op) == 0 ? Z : pair_field(op) == 1 ? CY : pair_field(op) == 2 ? P : S;
    return !(c->f & flag) == !(op & 8);
}

/* ---- Arithmetic ---- */

#define IS_EVEN(n) (0x9669 >> (((n) ^ (n) >> 4) & 15) & 1)
#define FLAGS1(n) (ALWAYS_SET | (S & (n)) | ((n) ? 0 : Z) | (IS_EVEN(n) ? P : 0))
#define FLAGS4(n) FLAGS1(n), FLAGS1((n) + 1), FLAGS1((n) + 2), FLAGS1((n) + 3)
#define FLAGS16(n) FLAGS4(n), FLAGS4((n) + 4), FLAGS4((n) + 8), FLAGS4((n) + 12)
#define FLAGS64(n) FLAGS16(n), FLAGS16((n) + 16), FLAGS16((n) + 32), FLAGS16((n) + 48)

/* Sign, zero and parity of each result. */
static const uint8_t flags_of[256] = {FLAGS64(0), FLAGS64(64), FLAGS64(128), FLAGS64(192)};

INLINE uint8_t add(core *c, uint8_t value, int carry) {
    int sum = c->a + value + carry;
    c->f = (uint8_t)(flags_of[sum & 0xFF] | ((c->a ^ value ^ sum) & AC) | sum >> 8);
    return (uint8_t)sum;
}

/* The adder gets the complement, so AC is that addition's carry, and only CY is inverted. */
INLINE uint8_t subtract(core *c, uint8_t value, int borrow) {
    uint8_t difference = add(c, (uint8_t)~value, !borrow);
    c->f ^= CY;
    return difference;
}

INLINE void logical(core *c, int result, int aux_carry) {
    c->a = (uint8_t)result;
    c->f = (uint8_t)(flags_of[c->a] | aux_carry);
}

INLINE void arithmetic(core *c, int operation, uint8_t value) {
    switch (operation) {
    case ADD: c->a = add(c, value, 0); break;
    case ADC: c->a = add(c, value, c->f & CY); break;
    case SUB: c->a = subtract(c, value, 0); break;
    case SBB: c->a = subtract(c, value, c->f & CY); break;
    case ANA: logical(c, c->a & value, (c->a | value) << 1 & AC); break;
    case XRA: logical(c, c->a ^ value, 0); break;
    case ORA: logical(c, c->a | value, 0); break;
    default: subtract(c, value, 0); break;
    }
}

INLINE void set_carry(core *c, int carry) {
    c->f = (uint8_t)((c->f & ~CY) | carry);
}

INLINE void count(core *c, int r, uint8_t step) {
    uint8_t before = get(c, r), after = (uint8_t)(before + step);
    c->f = (uint8_t)((c->f & CY) | flags_of[after] | ((before ^ step ^ after) & AC));
    idle(c, r != M);
    put(c, r, after);
}

/* ---- Instructions. Each gets its opcode, after the four states of the fetch. ---- */

#define INSTRUCTION(name) INLINE void name(core *c, __attribute__((unused)) int op)

INSTRUCTION(nop) {
    (void)c;
}

INSTRUCTION(mov) {
    idle(c, source(op) != M && target(op) != M);
    put(c, target(op), get(c, source(op)));
}

INSTRUCTION(mvi) {
    put(c, target(op), operand(c));
}

INSTRUCTION(lxi) {
    *pair(c, pair_field(op)) = operand_word(c);
}

INSTRUCTION(lda) {
    c->a = read_cycle(c, I8080_READ, operand_word(c));
}

INSTRUCTION(sta) {
    write_cycle(c, I8080_WRITE, operand_word(c), c->a);
}

INSTRUCTION(ldax) {
    c->a = read_cycle(c, I8080_READ, *pair(c, pair_field(op)));
}

INSTRUCTION(stax) {
    write_cycle(c, I8080_WRITE, *pair(c, pair_field(op)), c->a);
}

INSTRUCTION(lhld) {
    uint16_t address = operand_word(c);
    put(c, L, read_cycle(c, I8080_READ, address++));
    put(c, H, read_cycle(c, I8080_READ, address));
}

INSTRUCTION(shld) {
    uint16_t address = operand_word(c);
    write_cycle(c, I8080_WRITE, address++, get(c, L));
    write_cycle(c, I8080_WRITE, address, get(c, H));
}

INSTRUCTION(xchg) {
    uint16_t de = c->de;
    c->de = c->hl;
    c->hl = de;
}

INSTRUCTION(alu) {
    arithmetic(c, target(op), get(c, source(op)));
}

INSTRUCTION(alui) {
    arithmetic(c, target(op), operand(c));
}

INSTRUCTION(inr) {
    count(c, target(op), 0x01);
}

INSTRUCTION(dcr) {
    count(c, target(op), 0xFF);
}

INSTRUCTION(inx) {
    idle(c, 1);
    ++*pair(c, pair_field(op));
}

INSTRUCTION(dcx) {
    idle(c, 1);
    --*pair(c, pair_field(op));
}

INSTRUCTION(dad) {
    int sum = c->hl + *pair(c, pair_field(op));
    c->hl = (uint16_t)sum;
    set_carry(c, sum >> 16);
    idle(c, 6);
}

INSTRUCTION(daa) {
    bool carry = c->f & CY || c->a > 0x99;
    int correction = (c->f & AC || (c->a & 0x0F) > 9 ? 0x06 : 0) + (carry ? 0x60 : 0);
    c->a = add(c, (uint8_t)correction, 0);
    set_carry(c, carry);
}

/* RLC and RAL: bit 4 of the opcode takes the rotation through the carry. */
INSTRUCTION(rol) {
    int out = c->a >> 7;
    c->a = (uint8_t)(c->a << 1 | (op & 0x10 ? c->f & CY : out));
    set_carry(c, out);
}

/* RRC and RAR */
INSTRUCTION(ror) {
    int out = c->a & 1;
    c->a = (uint8_t)(c->a >> 1 | (op & 0x10 ? c->f & CY : out) << 7);
    set_carry(c, out);
}

INSTRUCTION(cma) {
    c->a = (uint8_t)~c->a;
}

INSTRUCTION(stc) {
    c->f |= CY;
}

INSTRUCTION(cmc) {
    c->f ^= CY;
}

INSTRUCTION(jmp) {
    c->pc = operand_word(c);
}

INSTRUCTION(jcc) {
    uint16_t address = operand_word(c);
    if (condition(c, op)) {
        c->pc = address;
    }
}

INLINE void call_if(core *c, bool taken) {
    idle(c, 1);
    uint16_t address = operand_word(c);
    if (taken) {
        push_word(c, c->pc);
        c->pc = address;
    }
}

INSTRUCTION(call) {
    call_if(c, true);
}

INSTRUCTION(ccc) {
    call_if(c, condition(c, op));
}

INSTRUCTION(ret) {
    c->pc = pop_word(c);
}

INSTRUCTION(rcc) {
    idle(c, 1);
    if (condition(c, op)) {
        c->pc = pop_word(c);
    }
}

INSTRUCTION(rst) {
    idle(c, 1);
    push_word(c, c->pc);
    c->pc = op & 0x38;
}

INSTRUCTION(pchl) {
    idle(c, 1);
    c->pc = c->hl;
}

INSTRUCTION(push) {
    idle(c, 1);
    push_word(c, pair_field(op) == PSW ? word(c->a, c->f) : *pair(c, pair_field(op)));
}

INSTRUCTION(pop) {
    uint16_t value = pop_word(c);
    if (pair_field(op) == PSW) {
        c->a = (uint8_t)(value >> 8);
        c->f = (uint8_t)((value & (S | Z | AC | P | CY)) | ALWAYS_SET);
    } else {
        *pair(c, pair_field(op)) = value;
    }
}

INSTRUCTION(xthl) {
    uint16_t top = pop_word(c);
    push_word(c, c->hl);
    c->hl = top;
    idle(c, 2);
}

INSTRUCTION(sphl) {
    idle(c, 1);
    c->sp = c->hl;
}

INSTRUCTION(in) {
    uint8_t port = operand(c);
    c->a = bus_cycle(c, I8080_INPUT, word(port, port), 0xFF);
}

INSTRUCTION(out) {
    uint8_t port = operand(c);
    bus_cycle(c, I8080_OUTPUT, word(port, port), c->a);
}

INSTRUCTION(ei) {
    c->cpu->inte = true;
    c->cpu->ei_end = c->t;
    if (c->cpu->int_pin && c->cpu->until > c->t) {
        c->cpu->until = c->t + 1;
    }
}

INSTRUCTION(di) {
    c->cpu->inte = false;
}

/* The halt cycle first looks at INT in its second state. */
INSTRUCTION(hlt) {
    call_bus(c->bus, c->t, I8080_HALT, c->pc, 0xFF);
    idle(c, 2);
    c->cpu->halted = true;
    c->cpu->until = c->t;
}

// clang-format off
#define OP(code, name) case code: name(&c, code); break;
#define ROW(code, n0, n1, n2, n3, n4, n5, n6, n7)                                                  \
    OP((code) + 0, n0) OP((code) + 1, n1) OP((code) + 2, n2) OP((code) + 3, n3)                    \
    OP((code) + 4, n4) OP((code) + 5, n5) OP((code) + 6, n6) OP((code) + 7, n7)
#define ALL(code, name) ROW(code, name, name, name, name, name, name, name, name)
// clang-format on

/* With `acknowledge` a status word, the bus supplies one instruction and PC stands still. */
static void execute(i8080 *cpu, const i8080_bus *bus, uint8_t acknowledge) {
    core c = {cpu,     bus,     acknowledge ? no_pages : bus->ready.read,
              cpu->t,  cpu->pc, cpu->sp,
              cpu->bc, cpu->de, cpu->hl,
              cpu->a,  cpu->f};
    uint8_t opcode;
    if (acknowledge) {
        opcode = bus_cycle(&c, acknowledge, c.pc, 0xFF);
        idle(&c, 1);
    } else {
        opcode = fetch(&c);
    }
    for (;; opcode = fetch(&c)) {
        switch (opcode) {
            /* The opcode map. The undocumented opcodes are the copies of NOP, JMP, RET and CALL. */
            // clang-format off
            ROW(0x00, nop, lxi,  stax, inx,  inr, dcr,  mvi,  rol)
            ROW(0x08, nop, dad,  ldax, dcx,  inr, dcr,  mvi,  ror)
            ROW(0x10, nop, lxi,  stax, inx,  inr, dcr,  mvi,  rol)
            ROW(0x18, nop, dad,  ldax, dcx,  inr, dcr,  mvi,  ror)
            ROW(0x20, nop, lxi,  shld, inx,  inr, dcr,  mvi,  daa)
            ROW(0x28, nop, dad,  lhld, dcx,  inr, dcr,  mvi,  cma)
            ROW(0x30, nop, lxi,  sta,  inx,  inr, dcr,  mvi,  stc)
            ROW(0x38, nop, dad,  lda,  dcx,  inr, dcr,  mvi,  cmc)
            ALL(0x40, mov) ALL(0x48, mov) ALL(0x50, mov) ALL(0x58, mov)
            ALL(0x60, mov) ALL(0x68, mov)                ALL(0x78, mov)
            ROW(0x70, mov, mov,  mov,  mov,  mov, mov,  hlt,  mov)
            ALL(0x80, alu) ALL(0x88, alu) ALL(0x90, alu) ALL(0x98, alu)
            ALL(0xA0, alu) ALL(0xA8, alu) ALL(0xB0, alu) ALL(0xB8, alu)
            ROW(0xC0, rcc, pop,  jcc,  jmp,  ccc, push, alui, rst)
            ROW(0xC8, rcc, ret,  jcc,  jmp,  ccc, call, alui, rst)
            ROW(0xD0, rcc, pop,  jcc,  out,  ccc, push, alui, rst)
            ROW(0xD8, rcc, ret,  jcc,  in,   ccc, call, alui, rst)
            ROW(0xE0, rcc, pop,  jcc,  xthl, ccc, push, alui, rst)
            ROW(0xE8, rcc, pchl, jcc,  xchg, ccc, call, alui, rst)
            ROW(0xF0, rcc, pop,  jcc,  di,   ccc, push, alui, rst)
            ROW(0xF8, rcc, sphl, jcc,  ei,   ccc, call, alui, rst)
            // clang-format on
        }
        if (c.t >= cpu->until) {
            break;
        }
    }
    cpu->t = c.t;
    cpu->pc = c.pc, cpu->sp = c.sp;
    cpu->bc = c.bc, cpu->de = c.de, cpu->hl = c.hl;
    cpu->a = c.a, cpu->f = c.f;
}

void i8080_reset(i8080 *cpu) {
    cpu->pc = 0;
    cpu->f = (uint8_t)((cpu->f & (S | Z | AC | P | CY)) | ALWAYS_SET);
    cpu->inte = cpu->halted = false;
    cpu->ei_end = -1;
}

void i8080_run(i8080 *cpu, const i8080_bus *bus, int64_t until) {
    bool requested = cpu->int_pin && cpu->inte;
    if (requested && cpu->ei_end != cpu->t) {
        uint8_t status = cpu->halted ? I8080_ACKNOWLEDGE_HALTED : I8080_ACKNOWLEDGE;
        cpu->t += cpu->halted ? 2 : 0;
        cpu->inte = cpu->halted = false;
        cpu->instruction = cpu->pc;
        cpu->until = cpu->t;
        execute(cpu, bus, status);
    } else if (cpu->halted) {
        cpu->t = until > cpu->t ? until : cpu->t + 1;
    } else {
        cpu->until = requested ? cpu->t : until;
        execute(cpu, bus, 0);
    }
}
