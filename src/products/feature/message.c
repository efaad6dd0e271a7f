#include "products/feature/message.h"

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

static Delivery send_parcel(int socket, Parcel *parcel) {
    const Delivery head = transfer(socket, true, &parcel->bytes.size, sizeof parcel->bytes.size);
    return head == DELIVERY_DONE ? transfer(socket, true, parcel->bytes.at, parcel->bytes.size) : head;
}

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
    CARRY(parcel, order->standard, 1);
    if (!order->standard) return;
    CARRY(parcel, order->standard->freeform, order->standard->faces);
    carry_model(parcel, &order->standard->model);
}

static void carry_answer(Parcel *parcel, Answer *answer) {
    carry_bytes(parcel, answer, sizeof *answer);
    carry_text(parcel, &answer->error);
    CARRY_LIST(parcel, answer->found.explained);
    carry_model(parcel, &answer->model);
}

Delivery send_order(Arena *arena, int socket, Order order) {
    Parcel parcel = {.bytes.arena = arena};
    carry_order(&parcel, &order);
    return send_parcel(socket, &parcel);
}

Delivery send_answer(Arena *arena, int socket, Answer answer) {
    Parcel parcel = {.bytes.arena = arena};
    carry_answer(&parcel, &answer);
    return send_parcel(socket, &parcel);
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
