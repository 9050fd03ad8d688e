#include "generator/kronecker.h"

#include "base/bitmap.h"

static uint64_t draw_scramble_key(Stream *stream) {
    uint64_t high = stream_draw(stream);
    return high * UINT32_MAX + stream_draw(stream);
}

// The stream after 50 * 2^128 + 7 * 2^64 draws.
static Stream scramble_stream(Seeds seeds) {
    Stream stream = stream_seeded(seeds);
    Jump long_jump = jump_power_of_two(128);
    Jump short_jump = jump_power_of_two(64);
    for (int i = 0; i < 50; i++)
        stream = stream_jump(stream, &long_jump);
    for (int i = 0; i < 7; i++)
        stream = stream_jump(stream, &short_jump);
    return stream;
}

Kronecker kronecker_make(const Recipe *recipe) {
    Stream stream = scramble_stream(recipe->seeds);
    uint64_t first_key = draw_scramble_key(&stream);
    uint64_t second_key = draw_scramble_key(&stream);
    Initiator chances = recipe->initiator;
    return (Kronecker){
        .scale = recipe->scale,
        .b_end = chances.b,
        .c_end = chances.b + chances.c,
        .a_end = chances.b + chances.c + chances.a,
        .scramble_offset = first_key + second_key,
        .scramble_factors = {first_key | 0x4519840211493211, second_key | 0x3050852102C843A5},
    };
}

Tuple kronecker_tuple(const Kronecker *kronecker, Stream *stream) {
    Stream own = *stream; // a copy can live in registers
    uint64_t u = 0;
    uint64_t v = 0;
    for (int round = 0; round < kronecker->scale; round++) {
        uint32_t draw = stream_draw(&own);
        while (draw < SMALLEST_FAIR_DRAW)
            draw = stream_draw(&own);
        uint32_t pick = draw % INITIATOR_WHOLE;
        // On the diagonal, c counts as b: the graph is undirected, so one triangle is enough.
        unsigned b_or_c = pick < kronecker->c_end;
        unsigned c = b_or_c & (pick >= kronecker->b_end) & (u != v);
        unsigned u_bit = c | (pick >= kronecker->a_end);
        u = 2 * u + u_bit;
        v = 2 * v + (u_bit ^ b_or_c);
    }
    *stream = own;
    return tuple_make(kronecker_scramble(kronecker, u), kronecker_scramble(kronecker, v));
}

// The inverse of an odd number, modulo 2^64. Each Newton step doubles the bits that are right.
static uint64_t inverse_of(uint64_t odd) {
    uint64_t inverse = odd;
    for (int right_bits = 3; right_bits < 64; right_bits *= 2)
        inverse *= 2 - odd * inverse;
    return inverse;
}

static inline unsigned ones_before_scrambling(const Kronecker *kronecker,
                                              const uint64_t inverses[2], uint64_t label) {
    const int unused = 64 - kronecker->scale;
    for (int i = 2; i-- > 0;)
        label = reverse_bits(label << unused) * inverses[i];
    return count_bits((label - kronecker->scramble_offset) << unused);
}

// A vertex's expected degree depends only on how many of its bits were ones.
void kronecker_orient(const Kronecker *kronecker, Tuple *tuples, size_t count) {
    const Kronecker own = *kronecker;
    const uint64_t inverses[] = {inverse_of(own.scramble_factors[0]),
                                 inverse_of(own.scramble_factors[1])};
    const bool ones_are_rare = own.a_end - own.c_end >= INITIATOR_WHOLE - own.a_end;
    for (size_t i = 0; i < count; i++) {
        int64_t u = tuple_u(tuples[i]);
        int64_t v = tuple_v(tuples[i]);
        bool u_has_fewer = ones_before_scrambling(&own, inverses, (uint64_t)u) <
                           ones_before_scrambling(&own, inverses, (uint64_t)v);
        int64_t swap = (u ^ v) * (u_has_fewer == ones_are_rare); // a branch would mispredict
        tuples[i] = tuple_make(u ^ swap, v ^ swap);
    }
}
