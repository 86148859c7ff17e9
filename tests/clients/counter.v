// A counter from 0 to 9 that logs its values in a memory. Nothing that it reads back is over BOUND.
module counter #(parameter BOUND = 9) (input clock, input step, input [1:0] slot);
  reg [3:0] count = 0;
  reg [3:0] log [0:3];
  integer i;
  initial for (i = 0; i < 4; i = i + 1) log[i] = 0;

  always @(posedge clock)
    if (step) begin
      count <= count == 9 ? 0 : count + 1;
      log[slot] <= count;
    end

  always @* begin
    assert (count <= 9);
    assert (log[0] <= BOUND && log[1] <= BOUND && log[2] <= BOUND && log[3] <= BOUND);
  end
endmodule
