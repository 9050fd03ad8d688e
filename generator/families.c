#include "generator/families.h"

// A small world (Watts and Strogatz, 1998) moves the second end of one ring edge in this many.
enum { REWIRE_ONE_IN = 10 };

static int64_t random_label(const Recipe *recipe, Stream *stream) {
    int64_t high = stream_draw(stream);
    return (high << 31 | stream_draw(stream)) & (recipe_vertices(recipe) - 1);
}

// First the edges that lead down, then those that lead right.
static Tuple grid_tuple(const Recipe *recipe, int64_t index) {
    int64_t width = (int64_t)1 << grid_width_bits(recipe->scale);
    int64_t downward = recipe_vertices(recipe) - width;
    if (index < downward)
        return tuple_make(index, index + width);
    int64_t rightward = index - downward;
    int64_t left = rightward + rightward / (width - 1);
    return tuple_make(left, left + 1);
}

static Tuple small_world_tuple(const Recipe *recipe, int64_t index, Stream *stream) {
    int64_t u = index / recipe->edgefactor;
    int64_t v = (u + 1 + index % recipe->edgefactor) & (recipe_vertices(recipe) - 1);
    bool rewired = stream_draw(stream) % REWIRE_ONE_IN == 0;
    return tuple_make(u, rewired ? random_label(recipe, stream) : v);
}

static Tuple uniform_tuple(const Recipe *recipe, Stream *stream) {
    int64_t u = random_label(recipe, stream);
    return tuple_make(u, random_label(recipe, stream));
}

Tuple family_tuple(const Recipe *recipe, int64_t index, Stream *stream) {
    switch (recipe->family) {
    case FAMILY_PATH:
        return tuple_make(index, index + 1);
    case FAMILY_GRID:
        return grid_tuple(recipe, index);
    case FAMILY_TREE:
        return tuple_make(index / 2, index + 1);
    case FAMILY_STAR:
        return tuple_make(0, index + 1);
    case FAMILY_SMALL_WORLD:
        return small_world_tuple(recipe, index, stream);
    default:
        return uniform_tuple(recipe, stream);
    }
}
