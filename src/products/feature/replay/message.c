#include "products/feature/replay/message.h"

#include "model/parcel.h"

// Its size goes first.
static Bytes wrapped(Arena *arena, Text content) {
    Parcel parcel = {.bytes.arena = arena};
    carry_bytes(&parcel, &content.size, sizeof content.size);
    carry_bytes(&parcel, content.at, content.size);
    return text_bytes(&parcel.bytes);
}

static Delivery send_bytes(Channel channel, Bytes bytes) { return channel_send(channel, bytes.at, bytes.size); }

static Delivery receive_parcel(Arena *arena, Channel channel, Parcel *parcel) {
    size_t size;
    const Delivery head = channel_receive(channel, &size, sizeof size);
    if (head != DELIVERY_DONE) return head;
    *parcel = (Parcel){.bytes.arena = arena, .unpacking = true};
    return channel_receive(channel, text_extend(&parcel->bytes, size), size);
}

static void carry_order(Parcel *parcel, Order *order) {
    carry_bytes(parcel, order, sizeof *order);
    carry_text(parcel, &order->history);
    CARRY_LIST(parcel, order->changes);
    EACH (change, order->changes) carry_text(parcel, &change->name);
    carry_model(parcel, &order->solid);
    CARRY_LIST(parcel, order->removed);
    CARRY(parcel, order->standard, 1);
    if (!order->standard) return;
    CARRY(parcel, order->standard->freeform, order->standard->faces);
    carry_model(parcel, &order->standard->model);
}

static void carry_answer(Parcel *parcel, Answer *answer) {
    carry_bytes(parcel, answer, sizeof *answer);
    carry_text(parcel, &answer->error);
    carry_model(parcel, &answer->built.model);
    CARRY_LIST(parcel, answer->built.makers);
    CARRY_LIST(parcel, answer->found.makers);
    CARRY_LIST(parcel, answer->found.misses);
    CARRY_LIST(parcel, answer->removed);
}

Delivery send_order(Arena *arena, Channel channel, Order order) {
    Parcel parcel = {.bytes.arena = arena};
    carry_order(&parcel, &order);
    return send_bytes(channel, wrapped(arena, parcel.bytes));
}

Bytes answer_bytes(Arena *arena, Answer answer) {
    Parcel parcel = {.bytes.arena = arena};
    carry_answer(&parcel, &answer);
    return wrapped(arena, parcel.bytes);
}

Delivery send_answer(Arena *arena, Channel channel, Answer answer) {
    return send_bytes(channel, answer_bytes(arena, answer));
}

Delivery receive_order(Arena *arena, Channel channel, Order *order) {
    Parcel parcel;
    const Delivery delivery = receive_parcel(arena, channel, &parcel);
    if (delivery == DELIVERY_DONE) carry_order(&parcel, order);
    return delivery;
}

Delivery receive_answer(Arena *arena, Channel channel, Answer *answer) {
    Parcel parcel;
    const Delivery delivery = receive_parcel(arena, channel, &parcel);
    if (delivery == DELIVERY_DONE) carry_answer(&parcel, answer);
    return delivery;
}
