// Clause 48 synchronization from two flags, with thermometer codes for its counts and port names that tell nothing.
module lane_sync (
    input  logic p0,  // Clock
    input  logic p1,  // Reset, active low
    input  logic p2,  // The code group is valid
    input  logic p3,  // It is a comma
    output logic q    // In sync
);
  logic [2:0] commas, strikes, goods;

  always_ff @(posedge p0) begin
    if (!p1 || (!p2 && (!q || strikes[2]))) {q, commas, strikes, goods} <= '0;
    else if (!q) {q, commas} <= p3 ? {commas, 1'b1} : {q, commas};
    else if (!p2) {strikes, goods} <= {strikes[1:0], 1'b1, 3'b000};
    else if (goods[2]) {strikes, goods} <= {strikes >> 1, 3'b000};
    else goods <= {goods[1:0], strikes[0]};
  end
endmodule
