#include "generator/stream.h"

Stream stream_seeded(Seeds seeds) {
    const uint64_t low = (1 << 30) - 1;
    return (Stream){{
        (uint32_t)(seeds.first & low) + 1,
        (uint32_t)(seeds.first >> 30 & low) + 1,
        (uint32_t)(seeds.second & low) + 1,
        (uint32_t)(seeds.second >> 30 & low) + 1,
        (uint32_t)(16 * (seeds.second >> 60) + (seeds.first >> 60)) + 1,
    }};
}

Stream stream_jump(Stream stream, const Jump *jump) {
    Stream after;
    for (int row = 0; row < STREAM_ORDER; row++) {
        uint64_t sum = 0;
        for (int column = 0; column < STREAM_ORDER; column++)
            sum += stream_fold((uint64_t)jump->at[row][column] * stream.z[column]);
        after.z[row] = stream_reduce(sum);
    }
    return after;
}

Jump jump_twice(const Jump *jump) {
    Jump square;
    for (int column = 0; column < STREAM_ORDER; column++) {
        Stream unit = {{0}};
        unit.z[column] = 1;
        Stream image = stream_jump(stream_jump(unit, jump), jump);
        for (int row = 0; row < STREAM_ORDER; row++)
            square.at[row][column] = image.z[row];
    }
    return square;
}

Jump jump_power_of_two(int exponent) {
    Jump jump = {{{NEWEST_FACTOR, 0, 0, 0, OLDEST_FACTOR}}};
    for (int row = 1; row < STREAM_ORDER; row++)
        jump.at[row][row - 1] = 1;
    for (int i = 0; i < exponent; i++)
        jump = jump_twice(&jump);
    return jump;
}
