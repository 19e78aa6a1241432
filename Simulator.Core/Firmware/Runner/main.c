/* Puts the MCU together and runs it. */
#include <signal.h>
#include <stdlib.h>

#include <simavr/avr_uart.h>

#include "runner.h"

static void send_serial(avr_irq_t *irq, uint32_t byte, void *context)
{
    (void)irq;
    const avr_uart_t *uart = context;
    spi_run_until(uart->io.avr, uart->io.avr->cycle);
    link_send(&(struct event){.cycle = uart->io.avr->cycle, .kind = EVENT_SERIAL, .port = uart->name - '0', .bits = (uint8_t)byte});
}

static void attach_serial(avr_t *avr)
{
    for (avr_io_t *module = NULL; (module = core_next_module(avr, module, "uart")) != NULL;) {
        /* By default simavr prints each line, and sleeps in real time while the firmware polls. */
        ((avr_uart_t *)module)->flags = 0;
        avr_irq_register_notify(module->irq + UART_IRQ_OUTPUT, send_serial, module);
    }
}

static void send_first_interrupt(avr_irq_t *irq, uint32_t vector, void *context)
{
    static bool was_taken[UINT8_MAX + 1];
    (void)irq;
    avr_t *avr = context;
    uint8_t number = (uint8_t)vector;
    if (number == 0 || was_taken[number])
        return;
    was_taken[number] = true;
    spi_run_until(avr, avr->cycle);
    link_send(&(struct event){.cycle = avr->cycle, .kind = EVENT_INTERRUPT, .bits = number, .origin = core_origin(avr)});
}

static void on_reset(avr_io_t *module)
{
    link_send(&(struct event){.cycle = module->avr->cycle, .kind = EVENT_RESET});
    power_reset();
    spi_reset();
    twi_reset();
    ports_reset(module->avr);
}

int main(void)
{
    static struct setup setup;
    static avr_io_t reset_listener = {.kind = "runner", .reset = on_reset};

    /* Ctrl-C reaches the whole process group. The library ends the runner, and must not take it for a crash. */
    signal(SIGINT, SIG_IGN);
    link_open();
    link_receive(&setup, sizeof setup);
    avr_t *avr = core_create(&setup);
    if (avr == NULL) {
        link_send(&(struct event){.kind = EVENT_NO_CORE});
    } else {
        ports_attach(avr, &setup);
        spi_attach(avr, &setup);
        twi_attach(avr, &setup);
        power_attach(avr, &setup);
        attach_serial(avr);
        avr_irq_register_notify(avr->interrupts.irq + AVR_INT_IRQ_RUNNING, send_first_interrupt, avr);
        avr_register_io(avr, &reset_listener);
        core_run(avr, &setup);
    }

    link_flush();
    return EXIT_SUCCESS;
}
