#include "products/feature/replay/message.h"

#include "model/parcel.h"

#include <errno.h>
#include <sys/socket.h>

// No SIGPIPE reaches the host.
static Delivery transfer(int socket, bool sending, void *bytes, size_t size) {
    for (char *at = bytes, *end = at + size; at < end;) {
        const size_t left = (size_t)(end - at);
        const ssize_t done = sending ? send(socket, at, left, MSG_NOSIGNAL) : recv(socket, at, left, 0);
        if (done < 0 && errno == EINTR) continue;
        if (done <= 0) return done < 0 && errno == EAGAIN ? DELIVERY_LATE : DELIVERY_CLOSED;
        at += done;
    }
    return DELIVERY_DONE;
}

// Its size goes first.
static Bytes wrapped(Arena *arena, Text content) {
    Parcel parcel = {.bytes.arena = arena};
    carry_bytes(&parcel, &content.size, sizeof content.size);
    carry_bytes(&parcel, content.at, content.size);
    return text_bytes(&parcel.bytes);
}

static Delivery send_bytes(int socket, Bytes bytes) { return transfer(socket, true, (void *)bytes.at, bytes.size); }

static Delivery receive_parcel(Arena *arena, int socket, Parcel *parcel) {
    size_t size;
    const Delivery head = transfer(socket, false, &size, sizeof size);
    if (head != DELIVERY_DONE) return head;
    *parcel = (Parcel){.bytes.arena = arena, .unpacking = true};
    return transfer(socket, false, text_extend(&parcel->bytes, size), size);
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

Delivery send_order(Arena *arena, int socket, Order order) {
    Parcel parcel = {.bytes.arena = arena};
    carry_order(&parcel, &order);
    return send_bytes(socket, wrapped(arena, parcel.bytes));
}

Bytes answer_bytes(Arena *arena, Answer answer) {
    Parcel parcel = {.bytes.arena = arena};
    carry_answer(&parcel, &answer);
    return wrapped(arena, parcel.bytes);
}

Delivery send_answer(Arena *arena, int socket, Answer answer) {
    return send_bytes(socket, answer_bytes(arena, answer));
}

Delivery receive_order(Arena *arena, int socket, Order *order) {
    Parcel parcel;
    const Delivery delivery = receive_parcel(arena, socket, &parcel);
    if (delivery == DELIVERY_DONE) carry_order(&parcel, order);
    return delivery;
}

Delivery receive_answer(Arena *arena, int socket, Answer *answer) {
    Parcel parcel;
    const Delivery delivery = receive_parcel(arena, socket, &parcel);
    if (delivery == DELIVERY_DONE) carry_answer(&parcel, answer);
    return delivery;
}
