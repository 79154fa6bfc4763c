#include "desktop/scene.h"

#include "desktop/help_panel.h"
#include "desktop/lettering.h"
#include "desktop/theme.h"

#include <math.h>

/* The raster is 20 by 13 cm. The rest is in heights of the raster, on each side of it. */
static const float raster_shape = 20.0F / 13, glass_margin = 0.028F, whole_margin = 0.052F;
static const float plain_margin = 0.024F;

/* Scan lines are evenest on whole pixels. For that the picture may shrink, or crowd its margin. */
static const float snapping_loss = 0.12F, snapping_gain = 0.018F;

enum { USUAL_LINES = 240 };

static bool is_plain(const scene *s) {
    return s->look.values[SETTING_PICTURE] == PICTURE_PLAIN;
}

static int lines_of(screen_shape shape) {
    return shape.height ? shape.height : USUAL_LINES;
}

static float largest_raster_height(float width, float height, float margin) {
    return fminf(width / (raster_shape + 2 * margin), height / (1 + 2 * margin));
}

static float snapped(float height, int lines, float loss) {
    float whole = floorf(height * (1 + snapping_gain) / (float)lines) * (float)lines;
    return whole >= height * (1 - loss) ? whole : floorf(height);
}

static float status_scale(int width, float density) {
    return fminf((float)width / STATUS_LINE_WIDTH, fmaxf(density, (float)width / 1600));
}

SDL_Point scene_natural_size(screen_shape shape, int display_width, int display_height) {
    float height = largest_raster_height(0.94F * (float)display_width,
                                         0.84F * (float)display_height, whole_margin);
    height = snapped(height, lines_of(shape), 0.3F);
    int width = (int)ceilf(height * (raster_shape + 2 * whole_margin)) + 1;
    return (SDL_Point){width, (int)ceilf(height * (1 + 2 * whole_margin) +
                                         STATUS_LINE_HEIGHT * status_scale(width, 1)) +
                                  2};
}

static scene_part centred_in(SDL_Rect area, float width, float height, float scale) {
    return (scene_part){area, roundf((float)area.x + ((float)area.w - width * scale) / 2),
                        roundf((float)area.y + ((float)area.h - height * scale) / 2), scale};
}

/* Takes the drawer's room from the bottom of `rest`. */
static scene_part place_drawer(drawer kind, SDL_Rect *rest) {
    bool is_rear = kind == DRAWER_REAR_PANEL;
    float width = is_rear ? REAR_PANEL_WIDTH : KEYBOARD_PANEL_WIDTH;
    float height = is_rear ? REAR_PANEL_HEIGHT : KEYBOARD_PANEL_HEIGHT;
    float scale = fminf((float)rest->w / width, 0.42F * (float)rest->h / height);
    int taken = kind == DRAWER_NONE ? 0 : (int)(height * scale);
    rest->h -= taken;
    return centred_in((SDL_Rect){0, rest->h, rest->w, taken}, width, height, scale);
}

bool scene_arrange(scene *s, int width, int height, float density) {
    float scale = status_scale(width, density);
    SDL_Rect rest = {0, 0, width, SDL_max(height - (int)(STATUS_LINE_HEIGHT * scale), 0)};
    s->status_part = (scene_part){{0, rest.h, width, height - rest.h}, 0, (float)rest.h, scale};
    scale = fminf((float)rest.w / HELP_PANEL_WIDTH, (float)rest.h / HELP_PANEL_HEIGHT);
    scale = fminf(0.96F * scale, fmaxf(1.15F * density, 0.75F * scale));
    s->help_part = centred_in(rest, HELP_PANEL_WIDTH, HELP_PANEL_HEIGHT, scale);
    s->drawer_part = place_drawer(s->drawer, &rest);
    s->monitor = (scene_part){rest, 0, 0, 1};

    float tall = largest_raster_height((float)rest.w, (float)rest.h,
                                       is_plain(s) ? plain_margin : whole_margin);
    tall = fmaxf(snapped(tall, lines_of(s->shape), snapping_loss), 1);
    s->raster = (SDL_Rect){.w = (int)roundf(tall * raster_shape), .h = (int)tall};
    s->raster.x = (rest.w - s->raster.w) / 2;
    s->raster.y = (rest.h - s->raster.h) / 2;
    return tube_arrange(s->tube, s->raster, &s->look);
}

SDL_FPoint scene_point_in(const scene_part *part, SDL_Point pixel) {
    return (SDL_FPoint){((float)pixel.x - part->left) / part->scale,
                        ((float)pixel.y - part->top) / part->scale};
}

int scene_cell_at(const scene *s, SDL_Point pixel) {
    int row = (pixel.y - s->raster.y) * s->shape.rows / s->raster.h;
    int column = (pixel.x - s->raster.x) * s->shape.columns / s->raster.w;
    return SDL_clamp(row, 0, s->shape.rows - 1) * s->shape.columns +
           SDL_clamp(column, 0, s->shape.columns - 1);
}

/* False where the part lies outside the clip. */
static bool enter(const canvas *c, const scene_part *part, canvas *inner) {
    *inner = (canvas){c->pixels, c->stride, {0}, part->left, part->top, part->scale};
    return SDL_IntersectRect(&c->clip, &part->area, &inner->clip);
}

static void paint_case(const scene *s, const canvas *c) {
    box whole = box_of_rect(s->monitor.area);
    if (is_plain(s)) {
        canvas_box(c, whole, 0, tube_dark(s->tube));
        return;
    }
    float unit = (float)s->raster.h;
    box glass = box_grown(box_of_rect(s->raster), glass_margin * unit);
    canvas_shaded_box(c, whole, 0, THEME_CASE_TOP, THEME_CASE_BOTTOM);
    canvas_shaded_box(c, box_grown(glass, 0.013F * unit), 0.05F * unit, 0x171615, 0x46433E);
    canvas_shaded_box(c, box_grown(glass, 0.004F * unit), 0.041F * unit, 0x020202, 0x060606);
    canvas_box(c, glass, 0.037F * unit, tube_dark(s->tube));
}

void scene_paint_monitor(const scene *s, const canvas *c) {
    canvas inner;
    if (!enter(c, &s->monitor, &inner)) {
        return;
    }
    SDL_Rect lit = tube_area(s->tube), both;
    SDL_UnionRect(&lit, &inner.clip, &both);
    if (!SDL_RectEquals(&both, &lit)) {
        paint_case(s, &inner);
    }
    tube_paint(s->tube, &inner);
    if (!s->shape.height) {
        text_style style = {(float)s->raster.h / 40, THEME_QUIET_TEXT, ALIGN_CENTRE};
        lettering_block(&inner, box_of_rect(s->raster), style,
                        "This board has no video. It talks on its serial line.");
    }
}

static void paint_selection(const scene *s, const canvas *c) {
    int columns = s->shape.columns, rows = s->shape.rows;
    for (int cell = s->marked.from; cell < s->marked.to; cell += columns - cell % columns) {
        int row = cell / columns, end = SDL_min(s->marked.to - row * columns, columns);
        int left = cell % columns * s->raster.w / columns, top = row * s->raster.h / rows;
        SDL_Rect band = {s->raster.x + left, s->raster.y + top, end * s->raster.w / columns - left,
                         (row + 1) * s->raster.h / rows - top};
        canvas_box(c, box_of_rect(band), 0, 0xA84C8DFF);
    }
}

void scene_paint(const scene *s, const canvas *c) {
    scene_paint_monitor(s, c);
    canvas inner;
    if (enter(c, &s->monitor, &inner)) {
        paint_selection(s, &inner);
    }
    if (enter(c, &s->drawer_part, &inner)) {
        canvas_box(c, box_of_rect(s->drawer_part.area), 0, THEME_PANEL);
        if (s->drawer == DRAWER_REAR_PANEL) {
            rear_panel_paint(&inner, &s->rear);
        } else {
            keyboard_panel_paint(&inner, &s->keyboard);
        }
    }
    if (enter(c, &s->status_part, &inner)) {
        status_line_paint(&inner, (float)s->status_part.area.w / inner.scale, &s->status);
    }
    if (s->help_shown && enter(c, &s->help_part, &inner)) {
        canvas_box(c, box_of_rect(s->help_part.area), 0, THEME_SHADOW);
        help_panel_paint(&inner, s->rear.board->name);
    }
}
