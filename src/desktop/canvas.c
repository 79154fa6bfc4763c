#include "desktop/canvas.h"

#include <math.h>

box box_of_rect(SDL_Rect rect) {
    return (box){(float)rect.x, (float)rect.y, (float)rect.w, (float)rect.h};
}

box box_grown(box b, float by) {
    return (box){b.x - by, b.y - by, b.w + 2 * by, b.h + 2 * by};
}

bool box_contains(box b, float x, float y) {
    return x >= b.x && x < b.x + b.w && y >= b.y && y < b.y + b.h;
}

static float unit_range(float value) {
    return SDL_clamp(value, 0.0F, 1.0F);
}

static box in_pixels(const canvas *c, box b) {
    return (box){c->left + b.x * c->scale, c->top + b.y * c->scale, b.w * c->scale, b.h * c->scale};
}

bool canvas_pixels_of(const canvas *c, box b, SDL_Rect *pixels) {
    b = in_pixels(c, b);
    SDL_Rect whole = {.x = (int)floorf(b.x), .y = (int)floorf(b.y)};
    whole.w = (int)ceilf(b.x + b.w) - whole.x;
    whole.h = (int)ceilf(b.y + b.h) - whole.y;
    return SDL_IntersectRect(&whole, &c->clip, pixels);
}

/* Two channels at a time, with `part` in 256ths. */
static colour mixed(colour from, colour to, uint32_t part) {
    const uint32_t even = 0x00FF00FF;
    uint32_t low = (from & even) * (256 - part) + (to & even) * part;
    uint32_t high = (from >> 8 & even) * (256 - part) + (to >> 8 & even) * part;
    return (low >> 8 & even) | (high & ~even);
}

void canvas_blend(const canvas *c, int x, int y, colour ink, float cover) {
    uint32_t *pixel = &c->pixels[y * c->stride + x];
    *pixel = mixed(*pixel, ink & 0xFFFFFF, (uint32_t)(cover * (float)(256 - (ink >> 24))));
}

static float box_cover(box b, float radius, float x, float y) {
    float dx = fabsf(x - b.x - b.w / 2) - b.w / 2 + radius;
    float dy = fabsf(y - b.y - b.h / 2) - b.h / 2 + radius;
    float outside = dx > 0 && dy > 0 ? sqrtf(dx * dx + dy * dy) : SDL_max(dx, dy);
    return unit_range(0.5F + radius - outside);
}

static void fill_span(const canvas *c, int from, int to, int y, colour ink, float cover) {
    if (cover == 1 && ink >> 24 == 0) {
        SDL_memset4(&c->pixels[y * c->stride + from], ink, (size_t)(to - from));
        return;
    }
    for (int x = from; x < to; x++) {
        canvas_blend(c, x, y, ink, cover);
    }
}

void canvas_shaded_box(const canvas *c, box b, float radius, colour top, colour bottom) {
    SDL_Rect area;
    if (!canvas_pixels_of(c, b, &area)) {
        return;
    }
    b = in_pixels(c, b);
    radius *= c->scale;
    /* Between the corners, the cover is the same all along a row. */
    int end = area.x + area.w;
    int flat_from = SDL_clamp((int)ceilf(b.x + radius), area.x, end);
    int flat_to = SDL_clamp((int)floorf(b.x + b.w - radius), flat_from, end);
    for (int y = area.y; y < area.y + area.h; y++) {
        float middle = (float)y + 0.5F;
        colour ink = mixed(top, bottom, (uint32_t)(256 * unit_range((middle - b.y) / b.h)));
        for (int x = area.x; x < flat_from; x++) {
            canvas_blend(c, x, y, ink, box_cover(b, radius, (float)x + 0.5F, middle));
        }
        fill_span(c, flat_from, flat_to, y, ink, box_cover(b, radius, b.x + b.w / 2, middle));
        for (int x = flat_to; x < end; x++) {
            canvas_blend(c, x, y, ink, box_cover(b, radius, (float)x + 0.5F, middle));
        }
    }
}

void canvas_box(const canvas *c, box b, float radius, colour fill) {
    canvas_shaded_box(c, b, radius, fill, fill);
}

void canvas_disc(const canvas *c, float x, float y, float radius, colour top, colour bottom) {
    canvas_shaded_box(c, box_grown((box){x, y, 0, 0}, radius), radius, top, bottom);
}

static float squared_distance(stroke s, float x, float y) {
    float dx = s.x1 - s.x0, dy = s.y1 - s.y0, length = dx * dx + dy * dy;
    float along = length > 0 ? unit_range(((x - s.x0) * dx + (y - s.y0) * dy) / length) : 0;
    dx = s.x0 + along * dx - x;
    dy = s.y0 + along * dy - y;
    return dx * dx + dy * dy;
}

static box bounds_of(const stroke *strokes, int count) {
    float left = INFINITY, top = INFINITY, right = -INFINITY, bottom = -INFINITY;
    for (const stroke *s = strokes; s < strokes + count; s++) {
        left = fminf(left, fminf(s->x0, s->x1));
        right = fmaxf(right, fmaxf(s->x0, s->x1));
        top = fminf(top, fminf(s->y0, s->y1));
        bottom = fmaxf(bottom, fmaxf(s->y0, s->y1));
    }
    return (box){left, top, right - left, bottom - top};
}

void canvas_strokes(const canvas *c, const stroke *strokes, int count, float width, colour ink) {
    SDL_Rect area;
    if (!count || !canvas_pixels_of(c, box_grown(bounds_of(strokes, count), width / 2), &area)) {
        return;
    }
    for (int y = area.y; y < area.y + area.h; y++) {
        float unit_y = ((float)y + 0.5F - c->top) / c->scale;
        for (int x = area.x; x < area.x + area.w; x++) {
            float unit_x = ((float)x + 0.5F - c->left) / c->scale, nearest = INFINITY;
            for (int i = 0; i < count; i++) {
                float distance = squared_distance(strokes[i], unit_x, unit_y);
                nearest = SDL_min(nearest, distance);
            }
            canvas_blend(c, x, y, ink, unit_range(0.5F + (width / 2 - sqrtf(nearest)) * c->scale));
        }
    }
}
