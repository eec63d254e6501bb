# DML
station,site=north flow=12.5,level=3i 1773482400000000000
station,site=north flow=NaN,level=3.25 1773482700000000000
station,site=north flow=1234.5,level=4i 1773493800000000000
