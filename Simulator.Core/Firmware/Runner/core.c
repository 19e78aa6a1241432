/* simavr's processor: loading it, running it, and looking at the instruction under way. */
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

#include <simavr/avr_eeprom.h>

#include "runner.h"

enum {
    TIME_EVENTS_PER_SECOND = 200,
    BATCH_CYCLES = 1000,
    STUCK_CPU_SECONDS = 30,
    SUPPLY_MILLIVOLTS = 5000,
    DATA_SPACE = 1 << 16,
    PROGRAM_SPACE = 1 << 24,
    OUT_MASK = 0xF800,
    OUT_OPCODE = 0xB800,
};

struct write_chain {
    avr_io_write_t first, then;
    void *first_context, *then_context;
};

static bool has_met_invalid_opcode;
static struct origin last_fault;

/* simavr only logs an invalid opcode, and after a crash it has lost the address. */
static void watch_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    (void)arguments;
    if (level != LOG_ERROR || avr == NULL || avr->data == NULL || has_met_invalid_opcode)
        return;
    last_fault = core_origin(avr);
    has_met_invalid_opcode = strstr(format, "Invalid Opcode") != NULL;
}

/* simavr reports a wild address but still uses it, so each memory is made as large as any address. */
static uint8_t *enlarged(uint8_t *memory, size_t used, size_t size)
{
    uint8_t *larger = memcpy(allocate(size), memory, used);
    free(memory);
    return larger;
}

avr_t *core_create(const struct setup *setup)
{
    avr_global_logger_set(watch_log);
    avr_t *avr = avr_make_mcu_by_name(setup->mcu);
    if (avr == NULL || avr_init(avr) != 0)
        return NULL;
    avr->frequency = setup->clock_hz;
    avr->vcc = avr->avcc = avr->aref = SUPPLY_MILLIVOLTS;
    avr->data = enlarged(avr->data, avr->ramend + 1u, DATA_SPACE + STACK_BYTES);
    avr->flash = enlarged(avr->flash, avr->flashend + 1u, PROGRAM_SPACE);
    link_receive(avr->flash, setup->flash_bytes);

    avr_eeprom_desc_t eeprom = {.ee = allocate(setup->eeprom_bytes + 1u), .size = setup->eeprom_bytes};
    link_receive(eeprom.ee, eeprom.size);
    if (eeprom.size > 0)
        avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
    free(eeprom.ee);
    return avr;
}

/* The library kills a runner that is stuck. If the library was itself killed, this timer does. */
static void restart_stuck_timer(void)
{
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = STUCK_CPU_SECONDS}, NULL);
}

void core_run(avr_t *avr, const struct setup *setup)
{
    uint64_t next_report = 0;
    while ((avr->state == cpu_Running || avr->state == cpu_Sleeping) && !has_met_invalid_opcode) {
        if (avr->cycle >= next_report) {
            spi_run_until(avr, avr->cycle);
            link_send(&(struct event){.cycle = avr->cycle, .kind = EVENT_TIME});
            link_flush();
            restart_stuck_timer();
            next_report = avr->cycle + setup->clock_hz / TIME_EVENTS_PER_SECOND;
        }

        /* A reset puts the limit back to 1. A batch ends early at a timer or an interrupt. */
        avr->run_cycle_limit = setup->is_stepped ? 1 : BATCH_CYCLES;
        avr->run(avr);
        power_resume_if_awake(avr);
    }

    uint8_t kind = avr->state == cpu_Done && !has_met_invalid_opcode ? EVENT_HALT : EVENT_CRASH;
    link_send(&(struct event){.cycle = avr->cycle, .kind = kind, .origin = last_fault});
}

uint16_t core_opcode(const avr_t *avr)
{
    return (uint16_t)(avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8);
}

/* simavr calls back as an instruction starts, but a register changes as it ends. OUT takes one cycle and every other store two. */
uint64_t core_write_cycle(const avr_t *avr)
{
    return avr->cycle + ((core_opcode(avr) & OUT_MASK) == OUT_OPCODE ? 1 : 2);
}

struct origin core_origin(const avr_t *avr)
{
    struct origin origin = {.address = avr->pc};
    unsigned stack_pointer = avr->data[R_SPL] | avr->data[R_SPH] << 8;
    memcpy(origin.stack, avr->data + stack_pointer + 1, STACK_BYTES);
    return origin;
}

avr_io_t *core_next_module(avr_t *avr, avr_io_t *after, const char *kind)
{
    avr_io_t *module = after == NULL ? avr->io_port : after->next;
    while (module != NULL && (module->kind == NULL || strcmp(module->kind, kind) != 0))
        module = module->next;
    return module;
}

static void write_in_turn(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    const struct write_chain *chain = context;

    /* The SPI's edges up to now come first, so that events stay in order. */
    spi_run_until(avr, core_write_cycle(avr));
    if (chain->first != NULL)
        chain->first(avr, address, value, chain->first_context);
    else
        avr->data[address] = value;
    chain->then(avr, address, value, chain->then_context);
}

/* avr_register_io_write can share only four registers. */
void core_after_write(avr_t *avr, avr_io_addr_t address, avr_io_write_t listener, void *context)
{
    int index = AVR_DATA_TO_IO(address);
    struct write_chain *chain = allocate(sizeof *chain);
    *chain = (struct write_chain){avr->io[index].w.c, listener, avr->io[index].w.param, context};
    avr->io[index].w.c = write_in_turn;
    avr->io[index].w.param = chain;
}
