#include "base/box_tree.h"

static void enclose(BoxTree *tree, BoxOf *box_of, int begin, int end, Box *outer) {
    if (begin >= end) return;
    const int middle = begin + (end - begin) / 2;
    Box *box = &tree->boxes[middle];
    *box = box_of(tree->items, tree->centres.order[middle]);
    enclose(tree, box_of, begin, middle, box);
    enclose(tree, box_of, middle + 1, end, box);
    box_include(outer, box->low);
    box_include(outer, box->high);
}

BoxTree box_tree_build(Arena *arena, const void *items, int count, BoxOf *box_of, const Vec3 *centres) {
    Vec3 *middles = centres ? NULL : NEW(arena, Vec3, count);
    for (int i = 0; i < count && middles; i++) middles[i] = box_centre(box_of(items, i));
    BoxTree tree = {items, point_tree_build(arena, centres ? centres : middles, count), NEW(arena, Box, count)};
    Box all = box_empty();
    enclose(&tree, box_of, 0, count, &all);
    return tree;
}

static void search(const BoxTree *tree, DistanceTo *distance_to, int begin, int end, Nearest *nearest) {
    if (begin >= end || (nearest->item >= 0 && nearest->away <= nearest->enough)) return;
    const int middle = begin + (end - begin) / 2, item = tree->centres.order[middle];
    if (!(box_distance(&tree->boxes[middle], nearest->point) < nearest->away)) return;
    const double here = distance_to(tree->items, item, nearest);
    if (here < nearest->away) {
        nearest->away = here;
        nearest->item = item;
    }
    const bool low_first = component(sub(nearest->point, tree->centres.points[item]), tree->centres.axis[middle]) < 0;
    search(tree, distance_to, low_first ? begin : middle + 1, low_first ? middle : end, nearest);
    search(tree, distance_to, low_first ? middle + 1 : begin, low_first ? end : middle, nearest);
}

void box_tree_nearest(const BoxTree *tree, DistanceTo *distance_to, Nearest *nearest) {
    search(tree, distance_to, 0, tree->centres.count, nearest);
}

static void visit_range(const BoxTree *tree, const Box *box, int begin, int end, Visit *visit, void *context) {
    if (begin >= end) return;
    const int middle = begin + (end - begin) / 2;
    if (!boxes_overlap(&tree->boxes[middle], box)) return;
    visit(context, tree->centres.order[middle]);
    visit_range(tree, box, begin, middle, visit, context);
    visit_range(tree, box, middle + 1, end, visit, context);
}

void box_tree_visit(const BoxTree *tree, const Box *box, Visit *visit, void *context) {
    visit_range(tree, box, 0, tree->centres.count, visit, context);
}
