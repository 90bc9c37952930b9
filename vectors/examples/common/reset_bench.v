`timescale 1ns / 1ps

// An altgxb for a reset sequencer to bring up, a far end that sends it idles, and the user's requests.
// After every kind of reset, idles must cross the link again in each direction that exists.
module reset_bench #(
    parameter [159:0] OPERATION_MODE = "DUPLEX",
    parameter OWN_CRUCLK = 0,  // The receiver is not trained by the transmitter PLL
    parameter RX_CORECLK = 0,  // 1: 8 bits on rx_coreclk. 0: 16 bits on rx_clkout
    parameter WAITSTATE_TIMER_VALUE = 0
) (
    output reg inclk = 0,       // 125 MHz
    output reg rx_cruclk = 0,   // 62.5 MHz
    output reg rx_coreclk = 0,  // 125 MHz, at another phase
    output     rx_clkout,
    output reg sync_reset = 0,
    output reg async_reset = 0,
    output reg transmit_digitalreset = 0,
    output reg receive_digitalreset = 0,
    output     pll_locked,
    output     rx_freqlocked,
    input      pll_areset,
    input      txdigitalreset,
    input      rxanalogreset,
    input      rxdigitalreset
);
  localparam TRANSMITS = OPERATION_MODE != "RX", RECEIVES = OPERATION_MODE != "TX";
  localparam LOCAL_PLL = TRANSMITS || !OWN_CRUCLK;
  localparam D = RX_CORECLK ? 1 : 2;
  localparam TIMER_PERIOD = OWN_CRUCLK ? 16 : 8;
  localparam [8:0] K28_5 = 9'h1BC, D16_2 = 9'h050;
  localparam [19:0] IDLE = {10'h289, 10'h17C};  // The two of them, from negative disparity

  initial forever #4 inclk = !inclk;
  initial #1.3 forever #8 rx_cruclk = OWN_CRUCLK && !rx_cruclk;
  initial #2.1 forever #4 rx_coreclk = RX_CORECLK && !rx_coreclk;

  reg [19:0] far_end = IDLE;
  initial #0.3 forever #0.8 far_end = {far_end[0], far_end[19:1]};

  // Each width leaves some bits unread.
  /* verilator lint_off UNUSEDSIGNAL */

  // One K28.5 and one D16.2 in turn, in either width.
  wire coreclk_out, tx_out;
  reg [17:0] tx_words = TRANSMITS ? {D16_2, K28_5} : 0;
  always @(posedge coreclk_out) if (D == 1) tx_words <= {tx_words[8:0], tx_words[17:9]};
  wire [15:0] tx_bytes = {tx_words[16:9], tx_words[7:0]};
  wire [1:0] tx_flags = {tx_words[17], tx_words[8]};

  reg rx_locktorefclk = 0;
  wire [8*D-1:0] rx_out;
  wire [D-1:0] rx_ctrldetect, rx_errdetect;

  /* verilator lint_off PINMISSING */
  altgxb #(
      .operation_mode(OPERATION_MODE), .channel_width(8 * D), .use_8b_10b_mode("ON"), .align_pattern("P0101111100"),
      .data_rate(1250), .pll_inclock_period(LOCAL_PLL ? 8000 : 0),
      .use_rx_cruclk(OWN_CRUCLK ? "ON" : "OFF"), .cru_inclock_period(OWN_CRUCLK ? 16000 : 0),
      .use_rx_coreclk(RX_CORECLK ? "ON" : "OFF")
  ) gxb (
      .inclk(LOCAL_PLL && inclk), .rx_cruclk(rx_cruclk), .rx_coreclk(rx_coreclk),
      .coreclk_out(coreclk_out), .rx_clkout(rx_clkout),
      .pll_areset(pll_areset), .txdigitalreset(txdigitalreset), .rxanalogreset(rxanalogreset),
      .rxdigitalreset(rxdigitalreset), .pll_locked(pll_locked), .rx_freqlocked(rx_freqlocked),
      .tx_in(tx_bytes[8*D-1:0]), .tx_ctrlenable(tx_flags[D-1:0]), .tx_out(tx_out),
      .rx_in(RECEIVES && far_end[0]), .rx_enacdet(RECEIVES), .rx_locktorefclk(RECEIVES && rx_locktorefclk),
      .rx_out(rx_out), .rx_ctrldetect(rx_ctrldetect), .rx_errdetect(rx_errdetect));

  // How many cycles in a row have brought idles.
  integer received = 0;
  wire rx_clk = RX_CORECLK ? rx_coreclk : rx_clkout;
  wire [8:0] word = {rx_ctrldetect[0], rx_out[7:0]};
  always @(posedge rx_clk) received <= (word == K28_5 || word == D16_2) && rx_errdetect == 0 ? received + 1 : 0;

  // The line repeats every 20 bits, and holds an idle from one disparity or the other.
  reg [19:0] sent = 0;
  integer bits_since_idle = 20;
  initial #0.4 forever #0.8 begin
    sent = {tx_out, sent[19:1]};
    bits_since_idle = sent == IDLE || sent == {10'h2B6, 10'h283} ? 0 : bits_since_idle + 1;
  end

  task expect_link(input [8*24-1:0] after);
    begin
      repeat (8) @(negedge inclk);
      while (pll_areset || txdigitalreset || rxanalogreset || rxdigitalreset) @(negedge inclk);
      repeat (100) @(negedge inclk);
      if (RECEIVES && received < 16) $fatal(1, "no idles on rx_out after %0s", after);
      if (TRANSMITS && bits_since_idle >= 20) $fatal(1, "no idles on tx_out after %0s", after);
    end
  endtask

  task hold_request;
    repeat (6) @(negedge inclk);
  endtask

  initial begin : scenario
    real locked_at;
    #1 async_reset = 1;
    hold_request;
    async_reset = 0;
    if (TRANSMITS) @(negedge txdigitalreset) if (!pll_locked) $fatal(1, "txdigitalreset fell before the PLL locked");
    if (RECEIVES) begin
      wait (rx_freqlocked) locked_at = $realtime;
      wait (!rxdigitalreset);
      if ($realtime - locked_at < WAITSTATE_TIMER_VALUE * TIMER_PERIOD) $fatal(1, "rxdigitalreset fell too soon");
    end
    expect_link("async_reset");

    {transmit_digitalreset, receive_digitalreset} = 2'b11;
    hold_request;
    if ({txdigitalreset, rxdigitalreset} != {TRANSMITS, RECEIVES}) $fatal(1, "a requested digital reset did not come");
    {transmit_digitalreset, receive_digitalreset} = 2'b00;
    expect_link("the digital resets");

    sync_reset = 1;
    hold_request;
    if (pll_locked || rx_freqlocked) $fatal(1, "sync_reset did not power the PLLs down");
    sync_reset = 0;
    expect_link("sync_reset");

    // Only the sequencers with their own rx_cruclk react to a lost frequency lock.
    rx_locktorefclk = 1;
    repeat (2) hold_request;
    if (rxdigitalreset != OWN_CRUCLK) $fatal(1, "rxdigitalreset is %b with no frequency lock", rxdigitalreset);
    rx_locktorefclk = 0;
    expect_link("a loss of lock");

    $display("Reset sequencer: the link came up after each reset");
    $finish;
  end

  initial #20000 $fatal(1, "the sequencer did not release its resets");
endmodule
