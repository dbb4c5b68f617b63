# Formats: a report in the style of 1989.
our ($item, $count, $price);

format STDOUT_TOP =
Item            Count     Price
-------------------------------
.

format STDOUT =
@<<<<<<<<<<<<<< @>>>> @#####.##
$item,          $count, $price
.

for (['Camel feed', 12, 4.5], ['Saddle', 1, 249], ['Onions', 300, 0.2]) {
    ($item, $count, $price) = @$_;
    write;
}
